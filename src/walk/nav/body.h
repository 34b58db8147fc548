// An entity as a walker: its size, and its transform as a heading and a lean. Nothing in routing
// calls a function that a C library may round in its own way, so headings are vectors, not angles.
#pragma once

#include "level/level.h"

// Zeroed, it has not been measured. Sizes are in its own frame: X to its side, and Z ahead.
typedef struct {
    Transform upright;             // turned to face +Z, about its foot
    float center[2], half[2];      // of its footprint, from its foot
    float half_width, turn_radius; // from its foot: to its further side, and to its furthest corner
    float height;
    Vec3 ahead, up; // unit vectors; the first is level
    bool is_measured, leans, has_walked;
} Body;

Body body_measure(const Level *level, Slot slot);
// The point that it stands and turns on: under its origin, unless that is far off centre.
Vec3 body_foot(const Body *body, const Transform *transform);
Transform body_transform(const Body *body, Vec3 foot);

static inline Vec3 horizontal_offset(Vec3 from, Vec3 to) {
    return (Vec3){to.x - from.x, 0, to.z - from.z};
}

static inline double horizontal_distance(Vec3 from, Vec3 to) {
    return vec3_length(horizontal_offset(from, to));
}

static inline Vec3 side_of(Vec3 ahead) {
    return (Vec3){ahead.z, 0, -ahead.x};
}
