// Converts Assimp's animations to a model's clips. All their keyframes are linear.
#pragma once

#include "model/assimp/assimp_nodes.h"

// A damaged animation becomes a clip that cannot be played, so this fails only if memory runs out.
bool assimp_add_clips(Model *model, const char *path, const struct aiScene *scene,
                      const NodeMap *map, Error *error);
