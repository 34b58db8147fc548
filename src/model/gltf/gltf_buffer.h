// glTF's bytes: buffers, from the GLB, a file or a data URI, and the views into them.
#pragma once

#include "model/gltf/gltf_reader.h"

// Decoded already, if it is compressed. It lasts as long as the reader. *stride is 0 unless given.
bool gltf_view(Gltf *gltf, const json_t *reference, Block *view, size_t *stride, Error *error);
// For a URI that begins "data:". Free `owned`.
bool gltf_decode_data(const char *uri, Block *block, Error *error);
