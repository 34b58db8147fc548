// Raised ground: the slabs, plateaus and decks that units walk on and must not sink through. A
// zeroed RaisedGround has none.
#pragma once

#include "core/pick/picker.h"
#include "walk/stacks.h"

typedef struct {
    const Level *level;
    const Picker *picker; // only for its meshes, which no move changes
    SubsetBvh ground;
} RaisedGround;

// Of the entities that cannot move, and those that stay and have room for a unit of `unit_length`
// to walk on. Fails only for want of memory.
bool raised_ground_build(RaisedGround *raised_ground, double unit_length);
void raised_ground_free(RaisedGround *raised_ground);
// How far the entity can come down, were its bounds `body`, before it meets raised ground. Infinite
// if there is none under it.
double raised_ground_drop(const RaisedGround *raised_ground, Slot slot, const Bounds *body);

static inline double horizontal_length(const Bounds *bounds) {
    return greater(bounds_size(bounds).x, bounds_size(bounds).z);
}
