// The entry point of navigation: it holds every unit that is following a route, as units do with
// `orders.path around`. agents_give has the Planner find places and routes, and agents_tick steps
// each Agent and moves its entity. A zeroed Agents has no agents, and has built no nav grid.
#pragma once

#include "walk/landings.h"

typedef struct {
    ARRAY(Agent) list;            // in slot order
    ARRAY(Body) bodies;           // by slot; each is measured when it is first needed
    ProximityGrid proximity_grid; // by slot: every entity that is not static, for avoidance
    Planner planner;
    Landings landings;
    uint32_t order_count; // also the id of the latest order
} Agents;

// Gives an order to the selected units that can move, and sets *count to how many got a route.
// Returns false if memory runs out, and then no unit's orders have changed.
bool agents_give(Agents *agents, Level *level, const Picker *picker, const Order *order,
                 size_t *count);
// Advances every agent by one tick. First, if one is walking into an entity that landed after its
// route was planned, plans that order again. Returns false if memory runs out for that planning;
// the agents move all the same.
bool agents_tick(Agents *agents, Level *level, const Picker *picker);
// Tells navigation that an entity has come to rest by other means, such as a fall. Returns false if
// memory runs out.
bool agents_note_landing(Agents *agents, const Level *level, Slot slot);
// Drops the routes of the selected units that can move, because something else is going to move
// them. Their bodies will be measured again.
void agents_dismiss(Agents *agents, const Scene *scene);
void agents_free(Agents *agents);
