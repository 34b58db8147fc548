// Runs Assimp on a file, through Picket's own file callbacks. They find the files that it asks for
// with path_search_beside, and raise the sandbox's limits by the size of each.
#pragma once

#include "model/assimp/mtl.h"
#include "model/model.h"

#include <assimp/scene.h>

// Returns a triangulated scene that has a root node, or NULL on failure. `model` receives the
// warnings and the paths of the files read, and `mtl` what an OBJ's material files say.
const struct aiScene *assimp_open(Model *model, const char *path, MtlFacts *mtl, Error *error);
