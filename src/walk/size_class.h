// A size class is the units of an order that are of like size, and so share one path search and one
// flow field. This module runs that search, finds each unit a place, and hands out the routes.
#pragma once

#include "walk/claims.h"

typedef struct {
    Placer placer;       // its search has been prepared for this class
    OrderedUnit **units; // those that still need a route, each with a `start`; reordered freely
    size_t count;
    double turn_radius; // the largest among the units
    bool keeps_places;  // the formation is not shifted, and units do not swap places; as for a line
    bool is_cut_off;    // set if some cannot reach the goal, though on a larger grid they might
} SizeClass;

// Gives the units places around `goal`, and routes to them. Units that cannot get there go as near
// as they can, and any that can stand nowhere get no route. Returns false if memory runs out.
bool size_class_send(SizeClass *size_class, Vec3 goal);
// Gives each unit a place on free ground at or near where it is. Returns false if memory runs out.
bool size_class_halt(SizeClass *size_class);
