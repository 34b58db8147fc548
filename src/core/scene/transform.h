// An entity's place: the top three rows of its matrix, laid out as the shaders read them.
#pragma once

#include "core/scene/bounds.h"

typedef struct {
    float rows[3][4];
} Transform;

#define TRANSFORM_IDENTITY ((Transform){{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}})

// `inner` applies first.
Transform transform_product(const Transform *outer, const Transform *inner);
// Of unit length; outside stays outside.
Vec3 transform_normal(const Transform *transform, Vec3 normal);
// Turned about the vertical through its own origin, by radians.
Transform transform_turned(const Transform *transform, double angle);
// Holds every transformed point of `local`, whatever the rounding.
Bounds transform_bounds(const Transform *transform, const Bounds *local);
// The same ray in the mesh's own space. Its direction is not made unit, so t stays world distance.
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

// The sum of the squares of its axes' lengths: no vector grows by more than the root of this.
static inline float transform_stretch_squared(const Transform *transform) {
    float sum = 0;
#pragma GCC unroll 3
    for (int row = 0; row < 3; row++) {
        const float *values = transform->rows[row];
        sum += values[0] * values[0] + values[1] * values[1] + values[2] * values[2];
    }
    return sum;
}

// Negative when mirrored.
static inline double transform_determinant(const Transform *transform) {
    return vec3_dot(vec3_from(transform->rows[0]),
                    vec3_cross(vec3_from(transform->rows[1]), vec3_from(transform->rows[2])));
}
