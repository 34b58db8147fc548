// The entry point of `orders.path crowd`: it holds every unit that is walking that way, gives them
// their orders, and moves their entities. With only `planner` set, a Crowd is empty.
#pragma once

#include "walk/crowd/behavior.h"

// The last order that a unit took, for as long as nothing has moved it since.
typedef struct {
    uint32_t id, size; // as in its Group; an id of 0 is none
    float point[3];
    bool keeps_arrangement;
} PastOrder;

typedef struct {
    Planner *planner; // borrowed
    Agents agents;
    Behavior behavior;
    ARRAY(PastOrder) past_orders; // by slot
    uint32_t order_count;         // also the id of the latest
    bool is_tracking;             // `agents.occupancy` is up to date
} Crowd;

// Gives an order to a point or a line to the selected units that can move, and sets *count to how
// many took it. Returns false if memory runs out, and then those units may have stopped.
bool crowd_give(Crowd *crowd, Level *level, const Picker *picker, const Order *order,
                GroupRules rules, size_t *count);
// Stops the selected units.
void crowd_stop(Crowd *crowd, const Scene *scene);
// Lets go of the selected units that can move, because something else is going to move them.
void crowd_dismiss(Crowd *crowd, const Scene *scene);
// Advances every agent by one tick, and plans at most one group's next leg. Returns false if memory
// runs out; the agents move all the same.
bool crowd_tick(Crowd *crowd, const Picker *picker);
// Returns whether an order has ended short of its goal since the last call.
bool crowd_take_shortfall(Crowd *crowd);
void crowd_free(Crowd *crowd);

// For as long as it `is_tracking`, the crowd must be told of entities that move by other means.
void crowd_note_moved(Crowd *crowd, Slot slot);
// How far an entity can come down before it lands on a unit; INFINITY if none is under it.
double crowd_room_below(const Crowd *crowd, Slot slot);

static inline bool crowd_is_empty(const Crowd *crowd) {
    return !crowd->agents.list.count;
}
