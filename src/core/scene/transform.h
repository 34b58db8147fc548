// Affine transforms: the top three rows of a 4 by 4 matrix, laid out as the shaders read them.
#pragma once

#include "core/scene/bounds.h"

typedef struct {
    float rows[3][4];
} Transform;

#define TRANSFORM_IDENTITY ((Transform){{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}})

// Returns outer * inner, so `inner` applies first.
Transform transform_product(const Transform *outer, const Transform *inner);
// Returns the inverse, or all zeros if there is none.
Transform transform_inverse(const Transform *transform);
// Transforms a normal by the inverse transpose, and normalises it. An outward normal stays outward,
// even under a mirroring transform.
Vec3 transform_normal(const Transform *transform, Vec3 normal);
// Returns the transform rotated by `angle` radians about the vertical axis through its own
// position.
Transform transform_turned(const Transform *transform, double angle);
// Returns bounds that contain every transformed point of `local`, even after rounding.
Bounds transform_bounds(const Transform *transform, const Bounds *local);
// Returns a world-space ray in the mesh's space. Its direction is not normalised again, so t means
// the same distance in both spaces.
Ray transform_ray_to_local(const Transform *transform, const Ray *ray);
Plane transform_plane_to_local(const Transform *transform, Plane plane);

static inline bool transform_equal(const Transform *a, const Transform *b) {
    bool same = true;
    for (int i = 0; i < 12; i++)
        same &= a->rows[i / 4][i % 4] == b->rows[i / 4][i % 4];
    return same;
}

// Column 3 is the position.
static inline Vec3 transform_column(const Transform *transform, int column) {
    return (Vec3){transform->rows[0][column], transform->rows[1][column],
                  transform->rows[2][column]};
}

static inline Vec3 transform_position(const Transform *transform) {
    return transform_column(transform, 3);
}

static inline void transform_set_position(Transform *transform, Vec3 position) {
    transform->rows[0][3] = (float)position.x;
    transform->rows[1][3] = (float)position.y;
    transform->rows[2][3] = (float)position.z;
}

static inline Vec3 transform_direction(const Transform *transform, Vec3 direction) {
    return (Vec3){vec3_dot(vec3_from(transform->rows[0]), direction),
                  vec3_dot(vec3_from(transform->rows[1]), direction),
                  vec3_dot(vec3_from(transform->rows[2]), direction)};
}

static inline Vec3 transform_point(const Transform *transform, Vec3 point) {
    return vec3_add(transform_direction(transform, point), transform_position(transform));
}

// Returns the squared Frobenius norm of the 3 by 3 part. No vector's length grows by a factor of
// more than its square root.
static inline float transform_stretch_squared(const Transform *transform) {
    float sum = 0;
#pragma GCC unroll 3
    for (int row = 0; row < 3; row++) {
        const float *values = transform->rows[row];
        sum += values[0] * values[0] + values[1] * values[1] + values[2] * values[2];
    }
    return sum;
}

// The determinant is negative if the transform mirrors.
static inline double transform_determinant(const Transform *transform) {
    return vec3_dot(vec3_from(transform->rows[0]),
                    vec3_cross(vec3_from(transform->rows[1]), vec3_from(transform->rows[2])));
}
