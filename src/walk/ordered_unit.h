// One unit of an order while the order is planned: what the planner is told, and what it decides.
// Positions and lengths are in world space.
#pragma once

#include "walk/nav/flow_field.h"
#include "walk/nav/proximity_grid.h"

typedef struct {
    Slot slot;
    const Body *body;    // borrowed
    Vec3 from;           // where it sets out
    Vec3 formation_slot; // where the formation would put it on open ground
    Footprint stay;      // where it ends up if it does not take the order
    uint32_t start;      // the nav cell at which its route starts, or NO_NAV_CELL

    // The results of planning.
    FlowField *flow_field; // its route: one reference, or NULL if it can go nowhere
    Vec3 place, facing;    // where it is to stand, and which way it faces there
    uint32_t nav_cell;     // the cell of `place`; NO_NAV_CELL until it has claimed one
    bool is_wedged;        // it fits its place only while it faces `facing`, and cannot turn there
    uint32_t file;         // in a crowd, its path among its group's, from 1; or 0
    bool falls_short;      // its route ends well short of the goal, which it cannot reach
    float length;          // an overestimate of its route's length; 0 for a unit that just halts
} OrderedUnit;
