// glTF's materials, textures and samplers as Picket's.
#pragma once

#include "model/gltf/gltf_reader.h"

// Read on first use. A NULL reference is glTF's default material. NULL on failure.
GltfMaterial *gltf_material(Gltf *gltf, const json_t *reference, Error *error);
// The model's material, for a primitive whose colours do or do not have an alpha under 1.
bool gltf_material_index(Gltf *gltf, GltfMaterial *material, bool has_alpha, uint32_t *index,
                         Error *error);
