// Finds model files that are cut off in the formats where Assimp would read on in silence, and hand
// back part of a model as if it were all.
#pragma once

#include "base/error.h"

bool model_check_whole(const char *path, Error *error);
