// Turns the right button and the stop key into orders for the selected units. With `orders.path
// straight`, an order is given at the press; otherwise at the release. The setting may change while
// units walk, so all three ways of walking can be at work at once.
#pragma once

#include "game/window_camera.h"
#include "walk/crowd/crowd.h"
#include "walk/legacy/walkers.h"
#include "walk/movers.h"

// How long an order's marker shows.
enum { MARKER_TICKS = 40 };
// How far a right-drag must go to draw a line, in window points. This is more than a box needs,
// because a hurried click slips.
enum { LINE_POINTS = 12 };

// What the player last told one unit. It outlasts the walk, and a stop clears it.
typedef struct {
    unsigned order; // its number, as in PlayerOrders.count; 0 if there is none
    Vec3 place;
    int waypoints; // the orders that have been queued since the unit's last plain one
} UnitGoal;

typedef struct {
    Planner planner;
    Crowd crowd;     // units under `crowd` orders
    Walkers walkers; // under `around` orders
    Movers movers;   // under `straight` orders, and whatever is falling

    bool is_aiming; // the right button went down on the ground, and is still down
    bool is_line;   // it has since been dragged far enough to draw a line
    Point pressed;  // where it went down, in the window
    Vec3 anchor;    // and in the world

    unsigned count;        // of the move orders that any unit has taken
    Order last;            // the latest of those
    ARRAY(UnitGoal) goals; // by slot; empty before the first order
    int marker_ticks;      // left for its marker to show
    const char *refusal;   // static text: why no unit took an order; the host shows and clears it
    bool lacks_memory;     // memory ran out; the Game passes this on and clears it
} PlayerOrders;

// The parts of the Game that giving an order needs, borrowed for one event.
typedef struct {
    WindowCamera window_camera;
    Level *level;
    const Picker *picker; // up to date
    unsigned modifiers;   // MODIFIER_ bits
} OrderContext;

// `orders` points into itself, so it must not be moved afterwards.
void player_orders_init(PlayerOrders *orders);
// These three take the right button's press, the mouse's moves and the button's release.
void player_orders_press(PlayerOrders *orders, const OrderContext *context, Point point);
void player_orders_move(PlayerOrders *orders, Point point);
void player_orders_release(PlayerOrders *orders, const OrderContext *context, Point point);
// What the release does, once it has found the order's places. `orders.path` must not be
// `straight`.
void player_orders_give(PlayerOrders *orders, const OrderContext *context, const Order *order);
// Halts the selected units that are on the move.
void player_orders_stop(PlayerOrders *orders, const OrderContext *context);
// Advances all movers and walkers by one tick. Only the picker's meshes are used, so it need not be
// up to date.
void player_orders_tick(PlayerOrders *orders, Level *level, const Picker *picker);
void player_orders_free(PlayerOrders *orders);

static inline UnitGoal player_orders_goal_of(const PlayerOrders *orders, Slot slot) {
    return slot < orders->goals.count ? orders->goals.items[slot] : (UnitGoal){0};
}

static inline bool player_orders_are_under_way(const PlayerOrders *orders) {
    return orders->movers.list.count || orders->walkers.list.count ||
           !crowd_is_empty(&orders->crowd);
}

// One of the units on the move, or NO_SLOT.
Slot player_orders_any_walker(const PlayerOrders *orders);
