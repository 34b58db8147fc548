// Builds the preview scene for a model file that is opened on its own: five copies on a floor.
#pragma once

#include "level/level.h"
#include "level/versions.h"
#include "model/assets.h"

// Zeroed options are play's defaults.
typedef struct {
    ModelAxes axes;
    PreviewClips clips;
} PreviewOptions;

// Returns the degrees about Y that turn a model with this front to face +Z, as units do.
int model_front_turn(ModelFront front);

// Fills `level`, which must be empty. On failure it is empty again.
bool model_preview_make(Level *level, const char *path, const PreviewOptions *preview,
                        Assets *assets, Error *error);
