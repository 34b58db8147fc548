// One unit on its way along routes.
#pragma once

#include "walk/planner.h"

// One order's part of the way.
typedef struct Leg {
    struct Leg *next;
    FlowField *flow_field;    // one reference
    uint32_t start, nav_cell; // the second is its place's
    Vec3 place, facing;
    float length; // of its way, or more
    Order order;
    uint32_t order_id;       // the same for all units of one
    uint32_t landings_known; // Landings.count when it was planned
} Leg;

typedef struct {
    Slot slot;
    Leg *leg; // owned, with all that follow
    Vec3 foot, velocity, target, last_step;
    uint32_t nav_cell;         // that it is on, or is making for while it `is_off_grid`
    uint32_t target_cell;      // one of its route's
    int32_t retarget_ticks;    // ticks
    uint32_t age, ghost_until; // ticks on this leg; and until when it passes through others
    uint32_t deadline;         // the age by which it should be in its place; 0 until that is near
    uint32_t no_reverse_until; // the age before which it takes no step back
    uint32_t branch_steps;     // from its aim to its place, once it has turned off for that; or 0
    float progress, walked;    // towards its aims: of late, and on this leg
    uint8_t stalls;            // spells without any, on end
    bool is_off_grid, sees_place, has_target;
} Agent;

// Sets out on its first leg, after that many ticks.
void agent_begin(Agent *agent, int32_t delay);
// One tick. `patches` has every entity that can be in the way, by slot. Returns whether it has
// further to go.
bool agent_step(Agent *agent, Body *body, double stride, const ProximityGrid *proximity_grid);
// With all that follow it.
void leg_free(Leg *leg);

// Others keep this far from its foot as it walks.
static inline double agent_radius(const Body *body) {
    return (body->half_width + lesser(body->half[1], 2 * (double)body->half_width)) / 2;
}
