// Decodes image files and encodes PNGs, through SDL2_image. A function that returns an Image gives
// the caller one reference, or returns NULL on failure.
#pragma once

#include "core/base/image.h"
#include "model/sandbox.h"

// Decodes the file in the sandbox. Errors name the file.
Image *image_load(const char *path, const LoadListener *listener, Error *error);
// Appends the image to `png`. It is encoded in memory because SDL2_image does not notice a failed
// write to a file.
bool image_encode_png(const Image *image, Text *png, Error *error);

// image_decode and image_decode_file are for code that is in the sandbox already. `name` matters
// only for TGA, which its bytes do not identify.
Image *image_decode(const void *bytes, size_t length, const char *name, Error *error);
Image *image_decode_file(const char *path, Error *error);
// Returns whether `name` ends in the name of a supported format, so that a failure to decode means
// that the file is damaged.
bool image_format_is_supported(const char *name);
// Serialises an image, to carry it out of the sandbox.
void image_pack(const Image *image, Text *output);
Image *image_unpack(Unpacker *unpacker);
