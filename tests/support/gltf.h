// Writes small glTF files. Single quotes stand for double ones.
#pragma once

#include "support.h"

enum { BYTES = 5120, UNSIGNED_BYTES, SHORTS, UNSIGNED_SHORTS, UNSIGNED_INTS = 5125, FLOATS };

// Adds an accessor, with a view of its own, to the next file. Returns its number. Whole numbers are
// stored as they are given; `more` is further keys, each with a comma after it.
int gltf_add(int type, int width, const char *more, const double *values, size_t count);
#define GLTF_ADD(type, width, more, ...)                                                           \
    gltf_add(type, width, more, (const double[]){__VA_ARGS__},                                     \
             COUNT_OF(((const double[]){__VA_ARGS__})))
// Side 2, facing +Z, as a fan.
int gltf_add_square(void);

// Writes the accessors so far, and `format`'s keys, with their bytes in a file beside it.
void gltf_write(const char *path, const char *format, ...) PRINTF_LIKE(2);
