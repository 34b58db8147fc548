// The `expect` lines with which a tidied test checks its orders. None of them depends on how fast a
// unit walks, or on which place in a formation it gets.
#pragma once

#include "game/game.h"

// Half the unit's width, to one significant figure.
double unit_tolerance(const Scene *scene, Slot slot);

// Returns the unit whose goal is checked after an order, or NO_SLOT.
Slot first_to_take_orders(const Scene *scene);
// Checks that the order that was just given was taken; `before` was that unit's goal. Returns how
// far off its place may be.
double order_check_taken(const Game *game, UnitGoal before, Text *lines);
// Returns the first of the selected that has a goal, or NO_SLOT. Call it before a stop.
Slot first_with_goal(const Game *game);
// Checks that the stop took that unit's goal away.
void order_check_stopped(const Game *game, Slot slot, Text *lines);

// Where the units of one order have come to rest.
typedef struct {
    Slot witness; // the one that is checked; NO_SLOT unless they stand where they were sent
    Vec3 center;
    double tolerance; // from `center`, for any of them
} Arrival;

// `order` is numbered as in PlayerOrders.count. Units that have had a later order do not count.
Arrival arrival_of(const Game *game, unsigned order);
// Appends "position NAME X Y Z within N".
void arrival_write(const Level *level, const Arrival *arrival, Text *line);
