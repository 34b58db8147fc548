// Fuzzy image comparison: decides whether two frames are the same picture, allowing for the
// differences between OpenGL drivers.
//
// Drivers round colours differently, and give pixels on an edge to either side. Neither introduces
// a colour that is unlike all its neighbours, whereas a missing outline does, however small. Such a
// pixel is called "foreign", and very few are tolerated.
#pragma once

#include "core/base/image.h"

#include <stdbool.h>

// Counts of pixels, and the verdict.
typedef struct {
    size_t differing; // differ by more than rounding
    size_t clustered; // differ, and touch another differing pixel
    size_t foreign;   // are foreign, and touch another foreign pixel
    bool same;
} Comparison;

// Compares two images of the same size. Fills `difference`, also of that size, with the expected
// image in grey, differing pixels in yellow and foreign pixels in red.
Comparison frames_compare(const Image *expected, const Image *actual, Image *difference);
