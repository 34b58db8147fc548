// What becomes of a stack when some of it is ordered away. There is no physics beyond this: a unit
// that stands on nothing, as an aircraft does, keeps its height.
#pragma once

#include "core/pick/subset_bvh.h"
#include "level/level.h"

// Surfaces this near count as touching.
#define CONTACT 0.01f

// The entities' tops at the moment of one order. With only its level set, nothing is stacked.
typedef struct {
    const Level *level;
    SubsetBvh leaving, staying;
} Stacks;

static inline bool takes_order(const Scene *scene, Slot slot) {
    return scene->entities[slot].selected && scene->entities[slot].speed > 0;
}

// Whether it can move, and its base is above the ground.
bool is_raised(const Level *level, Slot slot);

// Fails only for want of memory.
bool stacks_build(Stacks *stacks);
void stacks_free(Stacks *stacks);

// For an entity that takes the order: whether it rests on another.
bool stack_has_support(const Stacks *stacks, Slot slot);
// One of those that stays where it is, and whose bounds lie under `foot` too; or NO_SLOT.
Slot stack_support_at(const Stacks *stacks, Slot slot, Vec3 foot);
// For one that does not: how far it comes down, if all that it rests on leaves or comes down.
double stack_drop(const Stacks *stacks, Slot slot);
