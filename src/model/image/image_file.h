// Image files, through SDL2_image.
#pragma once

#include "core/base/image.h"
#include "model/sandbox.h"

// In a contained process. Errors name the file.
Image *image_load(const char *path, const LoadListener *listener, Error *error);
// The same, with work of the caller's that ends in image_pack.
Image *image_load_with(SandboxedWork *work, const char *path, const LoadListener *listener,
                       Error *error);
// In memory, since SDL2_image does not notice a write that fails.
bool image_encode_png(const Image *image, Text *png, Error *error);

// For work that is contained already. `name` gives the format only where the bytes cannot: TGA.
Image *image_decode(const void *bytes, size_t length, const char *name, Error *error);
Image *image_decode_file(const char *path, Error *error);
// Whether the name is that of a format that is read, so that a failure means damage.
bool image_format_is_supported(const char *name);
void image_pack(const Image *image, Text *output);
Image *image_unpack(Unpacker *unpacker);
