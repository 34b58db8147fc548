// Where the units of one order start and come to stand.
#pragma once

#include "walk/nav/path_search.h"

// One unit of an order.
typedef struct {
    Slot slot;
    const Body *body;
    Vec3 from, wish; // where it sets out, and its place in the formation
    Patch stay;      // where it ends if it does not take the order
    uint32_t start;  // or NO_FOOTHOLD
    // What planning gives it.
    Route *route; // one reference; NULL if it can go nowhere
    Vec3 place, facing;
    uint32_t foothold; // of its place; NO_FOOTHOLD until it has one
    bool is_wedged;    // it fits its place only as it faces
    float length;      // of its way, or more
} Recruit;

typedef struct {
    Search *search;
    Patches *claims; // by slot: all that stands, or will
} Placer;

// The nearest that a unit there can use, and not past a wall; or NO_FOOTHOLD.
uint32_t placing_find_start(const Search *search, Vec3 foot, double reach);
// The same under the open sky.
uint32_t placing_find_way_out(const Search *search, Vec3 foot, double reach);
// The nearest where a unit of that reach can stand and turn: on all the map, or of those that the
// search has reached.
uint32_t placing_nearest_anywhere(const Search *search, Vec3 wanted, double reach);
uint32_t placing_nearest_reached(const Search *search, Vec3 wanted, double reach);

// The one under the place, if the recruit could stand there facing some way; or NO_FOOTHOLD.
uint32_t placing_wedged_at(const Search *search, const Recruit *recruit, Vec3 place);

// Claims the place, with no check.
void placing_settle(const Placer *placer, Recruit *recruit, uint32_t foothold, Vec3 place);
// Each of these claims the place that it finds. This is its wish, moved by `shift`, if the search
// has reached that by a fairly straight way.
bool placing_try_wish(const Placer *placer, Recruit *recruit, Vec3 shift);
// The first that is free of those that the search has reached, from *next on and before `end`.
bool placing_try_nearest(const Placer *placer, Recruit *recruit, size_t *next, size_t end);
// Where it is, or a short and straight way off.
bool placing_try_here(const Placer *placer, Recruit *recruit);

// Takes the route from each recruit whose place is where one with no route stays. They are in slot
// order, and `scratch` has room for all.
void placing_respect_stayers(const Patches *claims, Recruit *recruits, size_t count,
                             Recruit **scratch);
