// Assimp's animations as a model's clips. All their keys are linear.
#pragma once

#include "model/assimp/assimp_nodes.h"

bool assimp_add_clips(Model *model, const struct aiScene *scene, const NodeMap *map, Error *error);
