// glTF's meshes as a model's pieces.
#pragma once

#include "model/gltf/gltf_reader.h"

// From the counts alone, before any buffer is read.
bool gltf_check_triangles(const Gltf *gltf, Error *error);
// Read on first use, for any number of nodes.
bool gltf_mesh(Gltf *gltf, const json_t *json, size_t index, Range *primitives, Error *error);
// How many morph targets it has.
size_t gltf_target_count(const json_t *mesh);
