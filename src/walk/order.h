// What the player tells units to do.
#pragma once

#include "core/scene/vector.h"

typedef enum { ORDER_POINT, ORDER_LINE, ORDER_HALT } OrderType;

typedef struct {
    OrderType type;
    Vec3 ends[2];   // in world space; a point uses only the first, and a halt neither
    bool is_queued; // it follows the units' present orders, rather than replacing them
} Order;

// An order's point, or the middle of its line.
static inline Vec3 order_goal(const Order *order) {
    return order->type == ORDER_LINE ? vec3_mix(order->ends[0], order->ends[1], 0.5)
                                     : order->ends[0];
}
