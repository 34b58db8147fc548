// Footprints on the ground, in a grid for each size, for finding those near a place. A search meets
// them in an order that depends only on what was done to the grid. Zeroed, it can be reset.
#pragma once

#include "walk/nav/body.h"

// A rectangle with rounded corners, so also a disc.
typedef struct {
    float x, z, low, high;
    float ahead[2], half[2], round;
} Patch;

typedef struct {
    Patch patch;
    int32_t cell[2];
    uint32_t previous, next; // plus one
    uint8_t size;            // plus one; 0 if it is not in the grid
} PatchPlace;

enum { PATCH_SIZES = 24 };

typedef struct {
    ARRAY(PatchPlace) places; // by number
    ARRAY(uint32_t) heads;    // by a hash of cell and size
    double least_cell;
    float reaches[PATCH_SIZES]; // of the largest of each size; 0 with none
    int size_count;
} Patches;

// Empty, for numbers under `count`, most of them with about that reach. Fails only for want of
// memory.
bool patches_reset(Patches *patches, size_t count, double usual_reach);
void patches_put(Patches *patches, uint32_t number, const Patch *patch);
void patches_free(Patches *patches);

// Returns true to end the search.
typedef bool PatchVisit(void *context, uint32_t number, const Patch *patch);
// Offers all that come within `range` of a place, and some others. Returns whether it was ended.
bool patches_find(const Patches *patches, Vec3 place, double range, PatchVisit *visit,
                  void *context);

Patch patch_of_body(const Body *body, Vec3 foot);
Patch patch_of_disc(Vec3 foot, double radius, double height);
// From a place to the nearest point of its rectangle, which is `round` short of its edge.
Vec3 patch_way_from(const Patch *patch, Vec3 place);

static inline double patch_reach(const Patch *patch) {
    return vec3_length((Vec3){patch->half[0], 0, patch->half[1]}) + patch->round;
}

// Whether it is at any height of a body that stands at `y`.
static inline bool patch_is_level_with(const Patch *patch, double y, double height) {
    return patch->high > y + 0.02 * height && patch->low < y + height;
}
