// Which entities rest on which, and how far they come down when part of a stack is ordered away. It
// goes by bounding boxes. There is no physics beyond this: a unit that stands on nothing, as an
// aircraft does, keeps its height. Distances are in world space.
#pragma once

#include "core/pick/subset_bvh.h"
#include "level/level.h"

// Surfaces this near count as touching.
#define CONTACT 0.01f

// The top faces of the entities' bounds at the moment of one order. With only `level` set, nothing
// is stacked.
typedef struct {
    const Level *level; // borrowed
    SubsetBvh leaving;  // of the entities that take the order
    SubsetBvh staying;  // of all the others
} Stacks;

// Whether an order given now applies to the entity: it is selected, and can move.
static inline bool takes_order(const Scene *scene, Slot slot) {
    return scene->entities[slot].selected && scene->entities[slot].speed > 0;
}

// Whether the entity could fall: its speed is over 0, and its base is above the level's `ground_y`.
bool is_raised(const Level *level, Slot slot);

// Builds both BVHs; `level` must be set. Returns false if memory runs out. Call stacks_free either
// way.
bool stacks_build(Stacks *stacks);
void stacks_free(Stacks *stacks);

// Whether an entity that takes the order rests on another entity.
bool stack_has_support(const Stacks *stacks, Slot slot);
// An entity that this one rests on, that neither leaves nor falls, and whose top is also at `foot`;
// or NO_SLOT.
Slot stack_support_at(const Stacks *stacks, Slot slot, Vec3 foot);
// How far an entity that does not take the order comes down. That is 0 unless all that it rests on
// leaves or comes down. It is also 0 if the entity's speed is 0, or if the pile under it is too
// large to search (MAX_VISITS in stacks.c).
double stack_drop(const Stacks *stacks, Slot slot);
