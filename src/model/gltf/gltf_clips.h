// glTF's animations as a model's clips.
#pragma once

#include "model/gltf/gltf_reader.h"

// After the nodes.
bool gltf_read_clips(Gltf *gltf, Error *error);
