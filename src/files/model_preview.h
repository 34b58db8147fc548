// The scene that shows a model file: five of it on a floor.
#pragma once

#include "level/level.h"
#include "level/versions.h"
#include "model/assets.h"

// Zeroed, it is as play shows a model.
typedef struct {
    ModelUp up;
    bool stands_still;
} PreviewOptions;

// `level` comes empty, and is so again on failure.
bool model_preview_make(Level *level, const char *path, const PreviewOptions *showing,
                        Assets *assets, Error *error);
