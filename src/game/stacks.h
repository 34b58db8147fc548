// What becomes of a stack when some of it is ordered away. There is no physics beyond this: a unit
// that stands on nothing, as an aircraft does, keeps its height.
#pragma once

#include "pick/picker.h"
#include "scene/level.h"

static inline bool takes_order(const Scene *scene, Slot slot) {
    return scene->entities[slot].selected && scene->entities[slot].speed > 0;
}

// How far an entity comes down: to the ground if it is ordered off another, or if all that it rests
// on is ordered away; and with what it rests on, if that comes down.
double stack_drop(const Level *level, const Picker *picker, Slot slot);
