// Images in memory: 8-bit RGBA, top row first. They are shared by counting references, and are not
// changed once shared.
#pragma once

#include "core/base/assertion.h"
#include "core/base/color.h"

#include <stddef.h>

typedef struct {
    int references;
    int uploads; // how many of those are only copies on a GPU
    int width, height;
    Color pixels[];
} Image;

// Transparent black, with one reference; NULL when memory runs out.
Image *image_create(int width, int height);
// Both accept NULL.
Image *image_retain(Image *image);
void image_release(Image *image);

// A reference to the image, or to a copy shrunk to `side` at most. NULL when memory runs out.
Image *image_within(Image *image, int side);

size_t image_area(const Image *image);
uint8_t image_lowest_alpha(const Image *image);

// The largest difference in red, green or blue.
int color_distance(Color a, Color b);

static inline Color *image_row(Image *image, int y) {
    ASSERT(y >= 0 && y < image->height);
    return image->pixels + (size_t)y * (size_t)image->width;
}

static inline Color image_at(const Image *image, int x, int y) {
    ASSERT(x >= 0 && x < image->width && y >= 0 && y < image->height);
    return image->pixels[(size_t)y * (size_t)image->width + (size_t)x];
}
