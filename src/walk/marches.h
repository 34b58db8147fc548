// All the units that are walking by routes: `orders.path around`. Zeroed, there are none, and no
// map has been made.
#pragma once

#include "walk/march.h"

typedef struct {
    ARRAY(March) list;  // in slot order
    ARRAY(Body) bodies; // by slot
    Patches patches;    // of all that can be in a walker's way
    Planner planner;
    uint32_t order_count;
} Marches;

// To the selected units that can move, and counts those that take it. Fails only for want of
// memory, and then changes nothing.
bool marches_give(Marches *marches, Level *level, const Picker *picker, const Errand *errand,
                  size_t *count);
void marches_tick(Marches *marches, Level *level);
// The selected units that can move are to walk in some other way.
void marches_dismiss(Marches *marches, const Scene *scene);
void marches_free(Marches *marches);
