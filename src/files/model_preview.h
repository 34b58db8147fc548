// Builds the preview scene for a model file that is opened on its own: five copies on a floor.
#pragma once

#include "level/level.h"
#include "level/versions.h"
#include "model/assets.h"

// Zeroed options are play's defaults.
typedef struct {
    ModelUp up;
    PreviewClips clips;
} PreviewOptions;

// Fills `level`, which must be empty. On failure it is empty again.
bool model_preview_make(Level *level, const char *path, const PreviewOptions *preview,
                        Assets *assets, Error *error);
