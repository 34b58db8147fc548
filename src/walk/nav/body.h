// An entity's shape as navigation sees it: a rectangular footprint and a height, with its transform
// split into a foot position, a heading and a lean.
//
// Headings are vectors, not angles: navigation calls no function, such as sin or atan2, that a C
// library may round in its own way.
#pragma once

#include "level/level.h"

// Sizes are world-space distances along the body's own axes: index 0 is X, to its side, and index 1
// is Z, ahead. A zeroed Body has not been measured.
typedef struct {
    Transform upright; // the entity's transform, turned to face +Z and with its foot at the origin
    float center[2];   // of its footprint, from its foot
    float half[2];     // half of its footprint's size
    float half_width;  // from its foot to its further side
    float turn_radius; // from its foot to its furthest corner: the circle that it turns in
    float height;
    Vec3 ahead, up; // both normalised; `ahead` is horizontal
    bool is_measured;
    bool leans;         // it tilts with the slope, as vehicles do; rigged units stay upright
    bool keeps_heading; // on a slope, its front stays right over `ahead`
    bool has_walked;    // it has been given a route since it was measured
} Body;

// Measures an entity from its present transform and its standing pose.
Body body_measure(const Level *level, Slot slot);
// The point that the body stands and turns on, given the entity's transform. It lies under the
// entity's origin, unless that is far off the footprint's centre.
Vec3 body_foot(const Body *body, const Transform *transform);
// The entity's transform when its foot is at `foot`, with the body's present `ahead` and `up`.
Transform body_transform(const Body *body, Vec3 foot);

static inline Vec3 horizontal_offset(Vec3 from, Vec3 to) {
    return (Vec3){to.x - from.x, 0, to.z - from.z};
}

static inline double horizontal_distance(Vec3 from, Vec3 to) {
    return vec3_length(horizontal_offset(from, to));
}

// A horizontal direction turned a quarter about the vertical: local +X, if `ahead` is local +Z.
static inline Vec3 side_of(Vec3 ahead) {
    return (Vec3){ahead.z, 0, -ahead.x};
}

// An angle about the vertical. A positive sine turns a heading towards its side_of.
typedef struct {
    double cosine, sine;
} Turn;

static inline Vec3 heading_turned(Vec3 ahead, Turn turn) {
    return vec3_along(vec3_scale(ahead, turn.cosine), side_of(ahead), turn.sine);
}

// The turn that takes one normalised heading to another.
static inline Turn turn_between(Vec3 from, Vec3 to) {
    return (Turn){vec3_dot(from, to), vec3_dot(side_of(from), to)};
}

// Turns by at most `most`, the shorter way round. Both headings are normalised.
static inline Vec3 heading_turned_towards(Vec3 ahead, Vec3 wanted, Turn most) {
    if (vec3_dot(ahead, wanted) >= most.cosine)
        return wanted;
    most.sine = vec3_dot(side_of(ahead), wanted) < 0 ? -most.sine : most.sine;
    return vec3_normalize(heading_turned(ahead, most));
}
