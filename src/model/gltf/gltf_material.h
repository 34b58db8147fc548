// Converts glTF materials, textures and samplers to Picket's.
#pragma once

#include "model/gltf/gltf_reader.h"

// Returns the material whose index is `reference`, reading it on first use. A NULL reference means
// glTF's default material. Returns NULL on failure.
GltfMaterial *gltf_material(Gltf *gltf, const json_t *reference, Error *error);
// Gives the index of the model's material for a primitive. `has_alpha` says that some vertex colour
// has an alpha under 1, which may need a copy of the material. Fails if memory runs out.
bool gltf_material_index(Gltf *gltf, GltfMaterial *material, bool has_alpha, uint32_t *index,
                         Error *error);
