// Reads glTF meshes as a model's primitives, with their skinning weights and morph targets.
#pragma once

#include "model/gltf/gltf_reader.h"

// Fails if the file is past the limit on triangles. Uses only the accessors' counts, so no buffer
// is read.
bool gltf_check_triangles(const Gltf *gltf, Error *error);
// Gives the primitives of the mesh `json`, which is meshes[index]. It is read on first use, and
// shared by all its nodes.
bool gltf_mesh(Gltf *gltf, const json_t *json, size_t index, Range *primitives, Error *error);
// Returns the most morph targets that any of the mesh's primitives has.
size_t gltf_target_count(const json_t *mesh);
