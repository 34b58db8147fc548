// The player's orders, from the right button and the stop key to units on the move. Zeroed, none
// has been given.
#pragma once

#include "game/window_camera.h"
#include "walk/agents.h"
#include "walk/movers.h"

enum { MARKER_TICKS = 40 };
// How far a right-drag must go to draw a line. A hurried click slips by more than a box allows for.
enum { LINE_POINTS = 12 };

typedef struct {
    Movers straight;
    Agents routed;
    // The right button, while it is down on the ground.
    bool is_aiming, is_line;
    Point pressed;
    Vec3 anchor;
    // The last order that was taken.
    unsigned count;
    Order last;
    int marker_ticks;    // left to show
    const char *refusal; // why nobody took one; for the game's host to say and clear
    bool lacks_memory;
} PlayerOrders;

// What orders are given in.
typedef struct {
    WindowCamera window_camera;
    Level *level;
    const Picker *picker; // up to date
    bool queues;          // Shift is held
} OrderContext;

void player_orders_press(PlayerOrders *orders, const OrderContext *context, Point point);
void player_orders_move(PlayerOrders *orders, Point point);
void player_orders_release(PlayerOrders *orders, const OrderContext *context, Point point);
void player_orders_stop(PlayerOrders *orders, const OrderContext *context);
// Of the picker it uses only the meshes, so that need not be up to date.
void player_orders_tick(PlayerOrders *orders, Level *level, const Picker *picker);
void player_orders_free(PlayerOrders *orders);

static inline bool player_orders_are_under_way(const PlayerOrders *orders) {
    return orders->straight.list.count || orders->routed.list.count;
}

// One of the units on the move, or NO_SLOT.
static inline Slot player_orders_any_walker(const PlayerOrders *orders) {
    return orders->routed.list.count     ? orders->routed.list.items[0].slot
           : orders->straight.list.count ? orders->straight.list.items[0].slot
                                         : NO_SLOT;
}
