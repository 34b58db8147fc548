// A hierarchical spatial hash of footprints on the ground, for finding those near a position. Each
// level's cells are twice as wide as the last's, and a footprint is filed by its centre in the
// first level whose cells are as wide as it is.
//
// The order in which a query meets footprints depends only on the calls made to the grid, so
// replays repeat. A zeroed ProximityGrid is ready for proximity_grid_reset. Distances are in world
// space.
#pragma once

#include "walk/nav/body.h"

// An upright prism whose base is a rectangle with rounded corners. A body at rest is a plain
// rectangle, and a walking unit or a claimed place is a disc.
typedef struct {
    float x, z;      // its centre
    float low, high; // its range of y
    float ahead[2];  // the x and z of its heading, normalised
    float half[2];   // half the rectangle's width and length; 0 for a disc
    float round;     // how far it reaches beyond the rectangle: a disc's radius
} Footprint;

typedef struct {
    Footprint footprint;
    int32_t cell[2];
    uint32_t previous, next; // in its bucket's list: an entry's number plus one, or 0
    uint8_t level;           // plus one; 0 if the entry is not in the grid
} ProximityEntry;

enum { PROXIMITY_LEVELS = 24 };

typedef struct {
    ARRAY(ProximityEntry) entries; // by the caller's number, which is an entity's slot
    ARRAY(uint32_t) buckets;       // by a hash of cell and level: the first entry's number plus one
    double smallest_cell;          // the side of level 0's cells
    float max_radii[PROXIMITY_LEVELS]; // of the largest footprint put in each level; 0 with none
    int level_count;                   // one more than the highest level in use
} ProximityGrid;

// Empties the grid, and sizes it for numbers under `count` whose footprints mostly have about
// `usual_radius`. Returns false if memory runs out, and leaves the contents as they were.
bool proximity_grid_reset(ProximityGrid *proximity_grid, size_t count, double usual_radius);
// Adds a footprint under that number, or replaces the one that the number has. Never allocates.
void proximity_grid_put(ProximityGrid *proximity_grid, uint32_t number, const Footprint *footprint);
void proximity_grid_free(ProximityGrid *proximity_grid);

// A query's callback. Returns true to end the query.
typedef bool FootprintVisit(void *context, uint32_t number, const Footprint *footprint);
// Visits every footprint that comes within `range` of `place` horizontally, and some that do not.
// Returns whether `visit` ended the query.
bool proximity_grid_find(const ProximityGrid *proximity_grid, Vec3 place, double range,
                         FootprintVisit *visit, void *context);

Footprint footprint_of_body(const Body *body, Vec3 foot);
Footprint footprint_of_disc(Vec3 foot, double radius, double height);
// The horizontal offset from `place` to the nearest point of the footprint's rectangle, or to a
// disc's centre. The footprint's edge is nearer than that by `round`.
Vec3 footprint_offset_to(const Footprint *footprint, Vec3 place);

// The radius of the footprint's bounding circle.
static inline double footprint_radius(const Footprint *footprint) {
    return vec3_length((Vec3){footprint->half[0], 0, footprint->half[1]}) + footprint->round;
}

// Whether the footprint shares any height with a body of that height whose foot is at `y`. What
// barely rises above the foot is under the body, and not in its way.
static inline bool footprint_overlaps_height(const Footprint *footprint, double y, double height) {
    const double underfoot_share = 0.02;
    return footprint->high > y + underfoot_share * height && footprint->low < y + height;
}

// Whether a footprint made by footprint_of_disc overlaps another of any shape.
static inline bool footprint_disc_overlaps(const Footprint *disc, const Footprint *other) {
    Vec3 offset = footprint_offset_to(other, (Vec3){disc->x, 0, disc->z});
    double apart = (double)disc->round + other->round;
    return vec3_dot(offset, offset) < apart * apart &&
           footprint_overlaps_height(other, disc->low, disc->high - disc->low);
}
