// The entry point of the Assimp reader, for every format but glTF 2 without Draco: converts
// Assimp's scene to a Model. It runs only in the sandbox, whose process ends afterwards, so it
// frees little.
#pragma once

#include "model/model.h"

// Fills in a model that has no nodes yet. After a failure, the model is fit only to be freed.
bool assimp_import(Model *model, const char *path, Error *error);
