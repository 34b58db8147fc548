// All the units that are walking by routes: `orders.path around`. Zeroed, there are none, and no
// map has been made.
#pragma once

#include "walk/landings.h"

typedef struct {
    ARRAY(Agent) list;            // in slot order
    ARRAY(Body) bodies;           // by slot
    ProximityGrid proximity_grid; // of all that can be in a walker's way
    Planner planner;
    Landings landings;
    uint32_t order_count;
} Agents;

// To the selected units that can move, and counts those that take it. Fails only for want of
// memory, and then changes nothing.
bool agents_give(Agents *agents, Level *level, const Picker *picker, const Order *order,
                 size_t *count);
// An order whose route leads into an entity that has landed since is planned again. Fails only for
// want of memory to do that.
bool agents_tick(Agents *agents, Level *level, const Picker *picker);
// For an entity that has come to rest by other means, such as a fall. Fails only for want of
// memory.
bool agents_note_landing(Agents *agents, const Level *level, Slot slot);
// The selected units that can move are to walk in some other way.
void agents_dismiss(Agents *agents, const Scene *scene);
void agents_free(Agents *agents);
