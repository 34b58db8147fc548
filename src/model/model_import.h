// Flattens Assimp's scene into one mesh, with a part for each material. It runs only in a contained
// process, which ends afterwards, so it frees little.
#pragma once

#include "core/scene/mesh.h"
#include "level/text.h"

// Adds a line to `warnings` for each. The mesh is not finished yet.
Mesh *model_import(const char *path, Text *warnings, Error *error);
