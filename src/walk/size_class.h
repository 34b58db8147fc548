// The units of an order that are of like size, and so share a search.
#pragma once

#include "walk/claims.h"

typedef struct {
    Placer placer;
    OrderedUnit **units; // those that still need a route; the planning changes their order
    size_t count;
    double turn_radius; // the largest
    bool keeps_places;  // as in a line, where each has its own
    bool is_cut_off;    // some cannot reach the goal, though on a larger map they might
} SizeClass;

// Each has its start. Those that get no route can stand nowhere. These fail only for want of
// memory.
bool size_class_send(SizeClass *size_class, Vec3 goal);
bool size_class_halt(SizeClass *size_class);
