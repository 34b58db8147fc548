// Walking as release 1.1 did it, for `orders.path around`. It must give the same positions for
// ever. walkers_give has the Planner find places and routes, and walkers_tick steps each Walker and
// moves its entity. With only `planner` set, a Walkers is empty.
#pragma once

#include "walk/legacy/landings.h"

typedef struct {
    Planner *planner;             // borrowed
    ARRAY(Walker) list;           // in slot order
    ProximityGrid proximity_grid; // by slot: every entity that is not static, for avoidance
    Landings landings;
    uint32_t order_count; // also the id of the latest order
} Walkers;

// Gives an order to the selected units that can move, and sets *count to how many got a route.
// Returns false if memory runs out, and then no unit's orders have changed.
bool walkers_give(Walkers *walkers, Level *level, const Picker *picker, const Order *order,
                  size_t *count);
// Advances every walker by one tick. First, if one is walking into an entity that landed after its
// route was planned, plans that order again. Returns false if memory runs out for that planning;
// the walkers move all the same.
bool walkers_tick(Walkers *walkers, Level *level, const Picker *picker);
// Tells navigation that an entity has come to rest by other means, such as a fall. Returns false if
// memory runs out.
bool walkers_note_landing(Walkers *walkers, const Level *level, Slot slot);
// Drops the routes of the selected units that can move, because something else is going to move
// them.
void walkers_dismiss(Walkers *walkers, const Scene *scene);
void walkers_free(Walkers *walkers);
