// All the units that are walking by routes: `orders.path around`. Zeroed, there are none, and no
// map has been made.
#pragma once

#include "walk/landings.h"

typedef struct {
    ARRAY(March) list;  // in slot order
    ARRAY(Body) bodies; // by slot
    Patches patches;    // of all that can be in a walker's way
    Planner planner;
    Landings landings;
    uint32_t order_count;
} Marches;

// To the selected units that can move, and counts those that take it. Fails only for want of
// memory, and then changes nothing.
bool marches_give(Marches *marches, Level *level, const Picker *picker, const Errand *errand,
                  size_t *count);
// An order whose route leads into an entity that has landed since is planned again. Fails only for
// want of memory to do that.
bool marches_tick(Marches *marches, Level *level, const Picker *picker);
// For an entity that has come to rest by other means, such as a fall. Fails only for want of
// memory.
bool marches_note_landing(Marches *marches, const Level *level, Slot slot);
// The selected units that can move are to walk in some other way.
void marches_dismiss(Marches *marches, const Scene *scene);
void marches_free(Marches *marches);
