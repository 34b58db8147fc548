// Grey images of 8 or 16 bits, for heightmaps.
#pragma once

#include "core/base/error.h"
#include "core/base/image.h"
#include "model/load_listener.h"

// In a contained process. Each pixel's red and green are the high and low bytes of its grey. Errors
// name the file.
Image *height_image_load(const char *path, const LoadListener *listener, Error *error);

static inline double height_image_share(Color pixel) {
    return (pixel.r << 8 | pixel.g) / 65535.0;
}
