// Reads glTF buffers, from the GLB's binary chunk, a file or a data URI, and the buffer views into
// them. Decompresses EXT_meshopt_compression.
#pragma once

#include "model/gltf/gltf_reader.h"

// Gives the bytes of the buffer view whose index is `reference`, decompressed. They belong to the
// Gltf. *stride is the view's byteStride, or 0 if it has none.
bool gltf_view(Gltf *gltf, const json_t *reference, Block *view, size_t *stride, Error *error);
// Decodes a base64 URI that begins "data:". On success, the caller frees `block->owned`.
bool gltf_decode_data(const char *uri, Block *block, Error *error);
