// glTF's scene as a model's nodes, with their meshes, skins and instances.
#pragma once

#include "model/gltf/gltf_reader.h"

// The nodes outside the scene come too, invisible, since a skin may need them.
bool gltf_read_nodes(Gltf *gltf, Error *error);
// The model's node for the file's.
bool gltf_node(const Gltf *gltf, const json_t *reference, uint32_t *node, Error *error);
