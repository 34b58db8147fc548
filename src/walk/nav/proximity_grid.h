// Footprints on the ground, in a grid for each size, for finding those near a place. A search meets
// them in an order that depends only on what was done to the grid. Zeroed, it can be reset.
#pragma once

#include "walk/nav/body.h"

// A rectangle with rounded corners, so also a disc.
typedef struct {
    float x, z, low, high;
    float ahead[2], half[2], round;
} Footprint;

typedef struct {
    Footprint footprint;
    int32_t cell[2];
    uint32_t previous, next; // plus one
    uint8_t level;           // plus one; 0 if it is not in the grid
} ProximityEntry;

enum { PROXIMITY_LEVELS = 24 };

typedef struct {
    ARRAY(ProximityEntry) entries; // by number
    ARRAY(uint32_t) buckets;       // by a hash of cell and size
    double smallest_cell;
    float max_radii[PROXIMITY_LEVELS]; // of the largest of each size; 0 with none
    int level_count;
} ProximityGrid;

// Empty, for numbers under `count`, most of them with about that reach. Fails only for want of
// memory.
bool proximity_grid_reset(ProximityGrid *proximity_grid, size_t count, double usual_radius);
void proximity_grid_put(ProximityGrid *proximity_grid, uint32_t number, const Footprint *footprint);
void proximity_grid_free(ProximityGrid *proximity_grid);

// Returns true to end the search.
typedef bool FootprintVisit(void *context, uint32_t number, const Footprint *footprint);
// Offers all that come within `range` of a place, and some others. Returns whether it was ended.
bool proximity_grid_find(const ProximityGrid *proximity_grid, Vec3 place, double range,
                         FootprintVisit *visit, void *context);

Footprint footprint_of_body(const Body *body, Vec3 foot);
Footprint footprint_of_disc(Vec3 foot, double radius, double height);
// From a place to the nearest point of its rectangle, which is `round` short of its edge.
Vec3 footprint_offset_to(const Footprint *footprint, Vec3 place);

static inline double footprint_radius(const Footprint *footprint) {
    return vec3_length((Vec3){footprint->half[0], 0, footprint->half[1]}) + footprint->round;
}

// Whether it is at any height of a body that stands at `y`.
static inline bool footprint_overlaps_height(const Footprint *footprint, double y, double height) {
    return footprint->high > y + 0.02 * height && footprint->low < y + height;
}

// Whether a footprint made by footprint_of_disc overlaps another of any shape.
static inline bool footprint_disc_overlaps(const Footprint *disc, const Footprint *other) {
    Vec3 offset = footprint_offset_to(other, (Vec3){disc->x, 0, disc->z});
    double apart = (double)disc->round + other->round;
    return vec3_dot(offset, offset) < apart * apart &&
           footprint_overlaps_height(other, disc->low, disc->high - disc->low);
}
