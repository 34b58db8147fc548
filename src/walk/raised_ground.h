// Raised ground: the slabs, plateaus and decks that units walk on and must not sink through. A
// zeroed Footing has none.
#pragma once

#include "core/pick/picker.h"
#include "walk/stacks.h"

typedef struct {
    const Level *level;
    const Picker *picker; // only for its meshes, which no move changes
    SubsetBvh ground;
} Footing;

// Of the entities that cannot move, and those that stay and have room for a unit of `unit_length`
// to walk on. Fails only for want of memory.
bool footing_build(Footing *footing, double unit_length);
void footing_free(Footing *footing);
// How far the entity can come down, were its bounds `body`, before it meets raised ground. Infinite
// if there is none under it.
double footing_drop(const Footing *footing, Slot slot, const Bounds *body);

static inline double ground_length(const Bounds *bounds) {
    return greater(bounds_size(bounds).x, bounds_size(bounds).z);
}
