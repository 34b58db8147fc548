// Axis-aligned bounding boxes (AABBs), in floats.
#pragma once

#include "core/base/array.h"
#include "core/scene/vector.h"

typedef struct {
    float low[3], high[3];
} Bounds;

// The empty box is inside out, so that anything added replaces it. Its sides are finite, so that
// multiplying them by 0 gives no NaN.
#define BOUNDS_EMPTY ((Bounds){{1e30f, 1e30f, 1e30f}, {-1e30f, -1e30f, -1e30f}})

static inline bool bounds_is_empty(const Bounds *bounds) {
    return bounds->low[0] > bounds->high[0];
}

static inline void bounds_add(Bounds *bounds, const Bounds *other) {
    for (int axis = 0; axis < 3; axis++) {
        bounds->low[axis] = MIN(bounds->low[axis], other->low[axis]);
        bounds->high[axis] = MAX(bounds->high[axis], other->high[axis]);
    }
}

static inline void bounds_add_point(Bounds *bounds, const float p[3]) {
    bounds_add(bounds, &(Bounds){{p[0], p[1], p[2]}, {p[0], p[1], p[2]}});
}

static inline bool bounds_overlap(const Bounds *a, const Bounds *b) {
    bool overlap = true;
    for (int axis = 0; axis < 3; axis++)
        overlap &= a->low[axis] <= b->high[axis] && b->low[axis] <= a->high[axis];
    return overlap;
}

static inline Bounds bounds_grown(const Bounds *bounds, float margin) {
    const float *low = bounds->low, *high = bounds->high;
    return (Bounds){{low[0] - margin, low[1] - margin, low[2] - margin},
                    {high[0] + margin, high[1] + margin, high[2] + margin}};
}

// Returns the radius of a sphere that is centred on the origin and contains the box.
static inline float bounds_radius(const Bounds *bounds) {
    Vec3 low = vec3_abs(vec3_from(bounds->low)), high = vec3_abs(vec3_from(bounds->high));
    return (float)vec3_length(
        (Vec3){greater(low.x, high.x), greater(low.y, high.y), greater(low.z, high.z)});
}

static inline Vec3 bounds_center(const Bounds *bounds) {
    return vec3_scale(vec3_add(vec3_from(bounds->low), vec3_from(bounds->high)), 0.5);
}

static inline Vec3 bounds_size(const Bounds *bounds) {
    return vec3_sub(vec3_from(bounds->high), vec3_from(bounds->low));
}

// Returns one of the eight corners. Bits 0, 1 and 2 of `index` choose the high side in X, Y and Z.
static inline Vec3 bounds_corner(const Bounds *bounds, int index) {
    return (Vec3){(index & 1 ? bounds->high : bounds->low)[0],
                  (index & 2 ? bounds->high : bounds->low)[1],
                  (index & 4 ? bounds->high : bounds->low)[2]};
}
