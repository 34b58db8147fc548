// Plans one order: gives each of its units a place to stand and a route to it. The steps are
//   1. lay out the formation (formation.h);
//   2. make sure that a nav grid covers it (nav/nav_cache.h);
//   3. sort the units by size, and for each class search and claim places (size_class.h);
//   4. cancel the routes that would end on a unit that cannot leave (stayers.h).
//
// A zeroed Planner is ready. It keeps its nav grid and its memory from one order to the next.
#pragma once

#include "walk/claims.h"
#include "walk/nav/nav_cache.h"

typedef enum { ORDER_POINT, ORDER_LINE, ORDER_HALT } OrderType;

typedef struct {
    OrderType type;
    Vec3 ends[2];   // in world space; a point uses only the first, and a halt neither
    bool is_queued; // it follows the units' present orders, rather than replacing them
} Order;

// An entity that is neither static nor part of the order.
typedef struct {
    Slot slot;
    Footprint footprint; // where it stands, or where its walk will end
    bool is_standing;    // routes go round it; if it is walking, only its place is kept free
    bool is_ally;        // routes may squeeze past it
} Obstacle;

typedef struct {
    NavCache nav_cache;
    PathSearch search;
    ProximityGrid claims; // see Placer
    bool is_cut_off;      // some SizeClass is cut off, so a wider grid may help
    // The caller fills these for each order, in slot order. Of a unit it sets `slot`, `body`,
    // `from` and `stay`, and zeroes the rest.
    ARRAY(OrderedUnit) units;
    ARRAY(Obstacle) obstacles;
} Planner;

// Fills in the results of `units`, of which there must be at least one. Returns false if memory
// runs out. Either way, the caller must release each unit's `flow_field`.
bool planner_plan(Planner *planner, const Level *level, const Picker *picker, const Order *order);
void planner_free(Planner *planner);

// An order's point, or the middle of its line.
static inline Vec3 order_goal(const Order *order) {
    return order->type == ORDER_LINE ? vec3_mix(order->ends[0], order->ends[1], 0.5)
                                     : order->ends[0];
}
