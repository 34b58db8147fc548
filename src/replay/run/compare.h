// Whether two frames are the same picture, as two drivers might draw it.
//
// Drivers round colours differently, and give pixels on an edge to either side. Neither makes a
// colour appear where nothing like it is near, and a missing outline, however small, does.
#pragma once

#include "core/base/image.h"

#include <stdbool.h>

typedef struct {
    size_t differing; // by more than rounding
    size_t clustered; // of those, the ones that are not alone
    size_t foreign;   // and the ones that no moved edge explains, and that are not alone
    bool same;
} Comparison;

// The images are of one size. `difference`, of that size too, becomes the expected image in grey,
// with differing pixels in yellow and foreign ones in red.
Comparison frames_compare(const Image *expected, const Image *actual, Image *difference);
