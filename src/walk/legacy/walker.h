// A walker is one unit that is walking its routes. Each tick it heads for a target on its route
// (path_following.h), steers round its neighbours (avoidance.h), and follows the ground. A walker
// that is stuck first passes through other units and then through anything, so every order ends.
//
// Positions and distances are in world space, and times are in ticks.
#pragma once

#include "walk/order.h"
#include "walk/path_following.h"
#include "walk/planner.h"

// One order's part of a walker's journey. Queued orders make a list of legs.
typedef struct WalkerLeg {
    struct WalkerLeg *next; // owned, or NULL
    FlowField *flow_field;  // one reference
    uint32_t start;         // the nav cell where the route begins
    uint32_t nav_cell;      // the nav cell of `place`
    Vec3 place, facing;     // where the unit is to stand, and which way it faces there
    float length;           // as OrderedUnit.length
    Order order;
    uint32_t order_id;       // shared by all the units of one order
    uint32_t landings_known; // Landings.count when the leg was planned
} WalkerLeg;

typedef struct {
    Slot slot;
    WalkerLeg *leg; // the current one; owned, with all that follow it
    Vec3 foot;      // its position; see body_foot
    Vec3 velocity;  // horizontal, as a share of its full speed
    Course course;
    Vec3 last_step;         // the last that it tried, to detect a reversal
    uint32_t nav_cell;      // the one that it is on; while `is_off_grid`, the one that it heads for
    int32_t retarget_ticks; // left until it chooses a new target

    uint32_t age;              // ticks on this leg; the next three are values of it
    uint32_t ghost_until;      // until then it passes through other units
    uint32_t deadline;         // when it should be in its place; 0 until it is near that
    uint32_t no_reverse_until; // until then it takes no step back

    float progress;   // towards its targets, since the last progress check
    float walked;     // the sum of that over this leg
    uint8_t stalls;   // progress checks failed in a row
    bool is_off_grid; // it goes straight to `nav_cell`, through anything
    bool has_target;  // false while it waits to set out
} Walker;

// Starts the walker on `leg`, keeping only its slot, position and velocity. It chooses its first
// target after `delay` ticks.
void walker_begin(Walker *walker, int32_t delay);
// Advances the walker by one tick, in which it covers at most `stride`, and turns and tilts `body`.
// `proximity_grid` holds, by slot, every entity that can be in the way. Returns false once the
// walker has come to rest at the end of its last leg.
bool walker_step(Walker *walker, Body *body, double stride, const ProximityGrid *proximity_grid);
// Frees a leg and all that follow it. Accepts NULL.
void walker_leg_free(WalkerLeg *leg);

// The radius of the disc that stands for a walking unit in avoidance: the mean of its half width
// and half length, with the length counted as at most twice the width.
static inline double walker_radius(const Body *body) {
    return (body->half_width + lesser(body->half[1], 2 * (double)body->half_width)) / 2;
}
