// Assimp's scene as a Model. It runs only in a contained process, which ends afterwards, so it
// frees little.
#pragma once

#include "model/model.h"

bool assimp_import(Model *model, const char *path, bool with_clips, Error *error);
