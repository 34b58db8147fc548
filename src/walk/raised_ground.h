// Raised ground: the slabs, plateaus and decks that a Mover must not sink through. Walkers use the
// nav grid instead. A zeroed RaisedGround has none. Distances are in world space.
#pragma once

#include "core/pick/picker.h"
#include "walk/stacks.h"

typedef struct {
    const Level *level;   // borrowed
    const Picker *picker; // borrowed; only its meshes are used, and no move changes those
    SubsetBvh ground;
} RaisedGround;

// Collects the entities above the floor that take no part in the order, and either cannot be
// ordered or are long enough for a unit of `unit_length` to walk on. `level` and `picker` must be
// set. Returns false if memory runs out.
bool raised_ground_build(RaisedGround *raised_ground, double unit_length);
void raised_ground_free(RaisedGround *raised_ground);
// How far the entity can come down from the bounds `body` before it meets raised ground. Infinite
// if there is none under it.
double raised_ground_drop(const RaisedGround *raised_ground, Slot slot, const Bounds *body);

// The longer of the bounds' two horizontal sides.
static inline double horizontal_length(const Bounds *bounds) {
    return greater(bounds_size(bounds).x, bounds_size(bounds).z);
}
