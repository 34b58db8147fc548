// Column-major matrices, as OpenGL and Picket take them.
#pragma once

#include <math.h>

typedef struct {
    float m[16];
} Matrix;

static inline Matrix moved(float x, float y, float z) {
    return (Matrix){{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, y, z, 1}};
}

static inline Matrix turned_about_x(float angle) {
    float sine = sinf(angle), cosine = cosf(angle);
    return (Matrix){{1, 0, 0, 0, 0, cosine, sine, 0, 0, -sine, cosine, 0, 0, 0, 0, 1}};
}

static inline Matrix turned_about_y(float angle) {
    float sine = sinf(angle), cosine = cosf(angle);
    return (Matrix){{cosine, 0, -sine, 0, 0, 1, 0, 0, sine, 0, cosine, 0, 0, 0, 0, 1}};
}

static inline Matrix product(Matrix outer, Matrix inner) {
    Matrix result = {{0}};
    for (int i = 0; i < 64; i++)
        result.m[i / 4] += outer.m[i % 4 * 4 + i / 4 % 4] * inner.m[i / 16 * 4 + i % 4];
    return result;
}

// Depth runs from 1 at the near plane to 0 at infinity.
static inline Matrix reversed_perspective(float focal, float aspect, float near) {
    return (Matrix){{[0] = focal / aspect, [5] = focal, [11] = -1, [14] = near}};
}
