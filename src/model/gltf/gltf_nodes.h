// Reads a glTF scene graph as a model's nodes, with their meshes, skins and instances.
#pragma once

#include "model/gltf/gltf_reader.h"

// Adds every node, parents first. Nodes outside the default scene are added as invisible, since a
// skin may need them.
bool gltf_read_nodes(Gltf *gltf, Error *error);
// Gives the model's node for the file's node `reference`. Fails if there is none.
bool gltf_node(const Gltf *gltf, const json_t *reference, uint32_t *node, Error *error);
