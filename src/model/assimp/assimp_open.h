// Assimp's reading of a file, with its access to other files in our hands: they are found as
// path_search_beside finds them, and each raises the contained process's limits by its size.
#pragma once

#include "model/assimp/mtl.h"
#include "model/model.h"

#include <assimp/scene.h>

// Triangulated, and with a root node. `model` takes the warnings.
const struct aiScene *assimp_open(Model *model, const char *path, bool with_clips, MtlFacts *mtl,
                                  Error *error);
