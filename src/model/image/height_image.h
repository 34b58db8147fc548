// Loads heightmaps: any image of 8 bits, and grey PNG, PGM and raw files of 16.
#pragma once

#include "core/base/error.h"
#include "core/base/image.h"
#include "model/load_listener.h"

#define HEIGHT_EXPORT_HINT "export the heights as a 16-bit grey PNG, or as .r16"

// Decodes the file in the sandbox. Each pixel's red and green are the high and low bytes of its
// height. Returns an image with one reference, or NULL with an error that names the file.
Image *height_image_load(const char *path, const LoadListener *listener, Error *error);

// Returns a pixel's height, from 0 to 1.
static inline double height_image_value(Color pixel) {
    return (pixel.r << 8 | pixel.g) / 65535.0;
}
