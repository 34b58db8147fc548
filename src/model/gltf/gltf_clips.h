// Reads glTF animations as a model's clips of keyframes.
#pragma once

#include "model/gltf/gltf_reader.h"

// Call this after gltf_read_nodes. A damaged animation becomes a clip that cannot be played, so
// this fails only if memory runs out.
bool gltf_read_clips(Gltf *gltf, Error *error);
