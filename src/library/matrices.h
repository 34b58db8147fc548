// Checks a host's column-major matrices, and converts them to Transforms. A host with an animated
// army passes hundreds of thousands in a frame.
#pragma once

#include "core/scene/transform.h"

#define MATRIX_RULES                                                                               \
    "column-major with a last row of 0 0 0 1, and numbers that are finite and at most 1,000,000"

// Converts matrices of 16 floats each. Returns `count`, or the index of the first that breaks
// MATRIX_RULES; any of `transforms` may then have been written.
size_t transforms_from_matrices(const float *matrices, size_t count, Transform *transforms);
