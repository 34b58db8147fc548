// Where the units of one order start and come to stand.
#pragma once

#include "walk/nav/path_search.h"

// One unit of an order.
typedef struct {
    Slot slot;
    const Body *body;
    Vec3 from, formation_slot; // where it sets out, and its place in the formation
    Footprint stay;            // where it ends if it does not take the order
    uint32_t start;            // or NO_NAV_CELL
    // What planning gives it.
    FlowField *flow_field; // one reference; NULL if it can go nowhere
    Vec3 place, facing;
    uint32_t nav_cell; // of its place; NO_NAV_CELL until it has one
    bool is_wedged;    // it fits its place only as it faces
    float length;      // of its way, or more
} OrderedUnit;

typedef struct {
    PathSearch *search;
    ProximityGrid *claims; // by slot: all that stands, or will
} Placer;

// The nearest that a unit there can use, and not past a wall; or NO_NAV_CELL.
uint32_t cell_query_start(const PathSearch *search, Vec3 foot, double turn_radius);
// The same under the open sky.
uint32_t cell_query_way_out(const PathSearch *search, Vec3 foot, double turn_radius);
// The nearest where a unit of that reach can stand and turn: on all the map, or of those that the
// search has reached.
uint32_t cell_query_nearest_anywhere(const PathSearch *search, Vec3 wanted, double turn_radius);
uint32_t cell_query_nearest_reached(const PathSearch *search, Vec3 wanted, double turn_radius);

// The one under the place, if the recruit could stand there facing some way; or NO_NAV_CELL.
uint32_t cell_query_wedged_at(const PathSearch *search, const OrderedUnit *unit, Vec3 place);

// Claims the place, with no check.
void claims_assign(const Placer *placer, OrderedUnit *unit, uint32_t nav_cell, Vec3 place);
// Each of these claims the place that it finds. This is its wish, moved by `shift`, if the search
// has reached that by a fairly straight way.
bool claims_try_formation_slot(const Placer *placer, OrderedUnit *unit, Vec3 shift);
// The first that is free of those that the search has reached, from *next on and before `end`.
bool claims_try_nearest(const Placer *placer, OrderedUnit *unit, size_t *next, size_t end);
// Where it is, or a short and straight way off.
bool claims_try_here(const Placer *placer, OrderedUnit *unit);

// Takes the route from each recruit whose place is where one with no route stays. They are in slot
// order, and `scratch` has room for all.
void stayers_cancel_overlapping(const ProximityGrid *claims, OrderedUnit *units, size_t count,
                                OrderedUnit **scratch);
