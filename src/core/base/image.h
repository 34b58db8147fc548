// Images in memory: 8-bit RGBA, top row first. An image is reference-counted, and must not be
// changed once it is shared.
#pragma once

#include "core/base/assertion.h"
#include "core/base/color.h"

#include <stddef.h>

typedef struct {
    int references;
    int uploads;       // how many of the references are held only for a copy on a GPU
    int width, height; // in pixels
    Color pixels[];
} Image;

// Returns a transparent black image with one reference, or NULL if memory runs out.
Image *image_create(int width, int height);

// image_retain adds a reference and returns the image. image_release drops one, and frees the image
// with the last. Both accept NULL.
Image *image_retain(Image *image);
void image_release(Image *image);

// Returns a new reference to the image if it is at most `side` pixels each way, and otherwise a
// copy that a box filter has shrunk to fit. Returns NULL if memory runs out.
Image *image_shrunk_to(Image *image, int side);

size_t image_area(const Image *image);
uint8_t image_lowest_alpha(const Image *image);

// Returns the largest difference between two colours in red, green or blue.
int color_distance(Color a, Color b);

static inline Color *image_row(Image *image, int y) {
    ASSERT(y >= 0 && y < image->height);
    return image->pixels + (size_t)y * (size_t)image->width;
}

static inline Color image_at(const Image *image, int x, int y) {
    ASSERT(x >= 0 && x < image->width && y >= 0 && y < image->height);
    return image->pixels[(size_t)y * (size_t)image->width + (size_t)x];
}
