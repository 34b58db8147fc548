// Watches units walk, tick by tick, by their entities' transforms and meshes alone.
#pragma once

#include "support.h"

enum { MAX_WATCHED = 256 };

// An entity's rectangle on the ground.
typedef struct {
    Vec3 center, pivot, axes[2];
    double half[2], low, high;
} Outline;

typedef struct {
    Outline outline;
    Vec3 last_step;
    double last_turn, walked, turned;
    int stepped_at, turned_at; // the ticks of those two
    int reversals;             // steps or turns straight back, within a tenth of a second
} WatchedUnit;

typedef struct {
    Stage *stage;
    Slot count; // the first slots are the units, and any others but the floor are boxes in the way
    bool has_only_boxes;
    int ticks;
    WatchedUnit units[MAX_WATCHED];
    // The worst so far. Overlaps are shares of the narrower's width, and the slip of a long unit is
    // the sine of the angle between its step and its heading.
    double overlap, wall_overlap, overhang, slip;
} Watch;

void watch_begin(Watch *watch, Stage *stage, Slot count, bool has_only_boxes);
void watch_ticks(Watch *watch, int ticks);
// Returns how many ticks it took, which is `most` if the units are not at rest by then.
int watch_until_rest(Watch *watch, int most);
int watch_most_reversals(const Watch *watch);

// Gives the selected units an order as the right button does, with those MODIFIER_ bits held.
void order_to(Stage *stage, Vec3 goal, unsigned modifiers);
void order_along(Stage *stage, Vec3 from, Vec3 to, unsigned modifiers);
Vec3 position_of(const Stage *stage, Slot slot);

// A floor of 40 with 30 soldiers, crates and vehicles at one end, and boxes all over the rest.
enum { RANDOM_UNITS = 30 };
Stage *stage_random_field(bool has_hills);
// Selects some of those units, and gives them any kind of order.
void give_random_order(Stage *stage);
