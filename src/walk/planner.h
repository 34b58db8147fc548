// Gives each unit of an order a place and a route. Zeroed, it is ready, and it keeps the ground's
// map.
#pragma once

#include "walk/claims.h"
#include "walk/nav/nav_cache.h"

typedef enum { ORDER_POINT, ORDER_LINE, ORDER_HALT } OrderType;

typedef struct {
    OrderType type;
    Vec3 ends[2];   // a point has only the first
    bool is_queued; // it follows the units' present orders
} Order;

// An entity that is in the way, where it stands or will.
typedef struct {
    Slot slot;
    Footprint footprint;
    bool is_standing, is_ally;
} Obstacle;

typedef struct {
    NavCache nav_cache;
    PathSearch search;
    ProximityGrid claims;
    bool is_cut_off; // as a troop's
    // For the caller to fill for each order, in slot order. A recruit has its slot, body,
    // `from` and `stay`.
    ARRAY(OrderedUnit) units;
    ARRAY(Obstacle) obstacles;
} Planner;

// Fails only for want of memory. Either way, the routes that recruits hold are the caller's.
bool planner_plan(Planner *planner, const Level *level, const Picker *picker, const Order *order);
void planner_free(Planner *planner);

static inline Vec3 order_goal(const Order *order) {
    return order->type == ORDER_LINE ? vec3_mix(order->ends[0], order->ends[1], 0.5)
                                     : order->ends[0];
}
