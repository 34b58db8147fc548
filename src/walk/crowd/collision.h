// The crowd's geometry: true footprints against each other, by the separating axis test, and
// against the edges of the walkable ground. Distances are in world space.
#pragma once

#include "walk/nav/clearance_map.h"
#include "walk/nav/proximity_grid.h"

// Where a unit stands, or might.
typedef struct {
    Vec3 foot, ahead;
    uint32_t nav_cell; // under the foot
} GroundPose;

// A leaning body's heights run from its lowest corner to its highest.
Footprint footprint_at(const Body *body, Vec3 foot, Vec3 ahead);
// How far one rectangle must move to be clear of another, whatever their heights. If it is clear,
// this is minus the gap along the axis that parts them best.
double footprint_penetration(const Footprint *a, const Footprint *b);

// Whether the body's outline, drawn in by `inset`, crosses no edge of the ground.
bool ground_pose_fits(const GroundPose *pose, const Body *body, const ClearanceMap *clearance_map,
                      double inset);

// The Minkowski difference of two rectangles, as four slabs. The first rectangle touches the second
// when its offset along each axis is within `reach` of `center`.
typedef struct {
    double axes[4][2], center[4], reach[4];
    double gap; // between the rectangles, as minus footprint_penetration
    int parting_axis;
} Sweep;

Sweep sweep_between(const Footprint *moving, const Footprint *other);
// When the first rectangle, moving at `velocity` relative to the second, comes within `margin` of
// it; INFINITY if never. If they overlap already, that is now, unless it moves out or along.
double sweep_time_to_contact(const Sweep *sweep, Vec3 velocity, double margin);
// How far the first rectangle must go in a normalised direction to be clear of one that it
// overlaps.
double sweep_distance_out(const Sweep *sweep, Vec3 direction);

static inline Vec3 footprint_center(const Footprint *footprint) {
    return (Vec3){footprint->x, 0, footprint->z};
}

static inline Vec3 footprint_ahead(const Footprint *footprint) {
    return (Vec3){footprint->ahead[0], 0, footprint->ahead[1]};
}

static inline bool footprints_share_height(const Footprint *a, const Footprint *b) {
    return footprint_overlaps_height(b, a->low, a->high - a->low) &&
           footprint_overlaps_height(a, b->low, b->high - b->low);
}

// A quick test that is false only if two rectangles are apart.
static inline bool footprints_may_touch(const Footprint *a, const Footprint *b) {
    float x = a->x - b->x, z = a->z - b->z,
          reach = a->half[0] + a->half[1] + b->half[0] + b->half[1];
    return x * x + z * z < reach * reach;
}

static inline bool footprints_overlap(const Footprint *a, const Footprint *b) {
    return footprints_may_touch(a, b) && footprints_share_height(a, b) &&
           footprint_penetration(a, b) > 0;
}
