// Straight-line motion, through whatever is in the way and with no pathfinding. Entities that fall
// use it (walk/falling.h), and so do version 1's orders (walk/legacy/straight_orders.h).
//
// A mover goes at its entity's speed, turning its local +Z, glTF's front, the way it goes. At the
// goal it turns to its final heading. A zeroed Movers is empty.
#pragma once

#include "core/pick/picker.h"
#include "walk/raised_ground.h"

typedef struct {
    Slot slot;
    Transform facing;    // as it stood at the start; turns apply to this, so errors never add up
    Vec3 position, goal; // of the entity's origin
    // Radians about the vertical, from `facing`.
    float turned;         // so far
    float turn;           // what it is turning to
    float final_turn;     // what it turns to at the goal
    bool keeps_to_ground; // it stays on raised ground for as long as any is under it
    bool is_held;         // it does not move in the next tick
} Mover;

typedef struct {
    ARRAY(Mover) list;          // in slot order
    SlotList arrived;           // came to rest in the last tick; has capacity for all of `list`
    RaisedGround raised_ground; // as it was at the last order
} Movers;

// How an entity's height changes on its way.
typedef struct {
    double drop;          // world-space distance
    bool keeps_to_ground; // as in Mover
} Descent;

// A mover from where the entity stands to the X and Z of `goal`, where it turns to face `ahead`.
// With a zero `ahead`, it ends facing as it does now.
Mover mover_create(const Scene *scene, Slot slot, Vec3 goal, Vec3 ahead, Descent descent);
// The world-space bounds that the entity would have with the transform `facing`, moved to `place`.
Bounds mover_bounds_at(const Scene *scene, Slot slot, Transform facing, Vec3 place);

// Stops the selected movers where they are, and returns how many there were.
size_t movers_stop(Movers *movers, Level *level);
// Advances every mover by one tick, and moves those that finish from `list` to `arrived`.
void movers_tick(Movers *movers, Level *level);
void movers_free(Movers *movers);
