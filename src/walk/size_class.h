// A size class is the units of an order that are of like size, and so share one path search and one
// flow field. This module finds the cell that they are to go to, or one for each island of the
// grid if they cannot all reach it.
#pragma once

#include "walk/claims.h"

typedef struct {
    Placer placer;       // its search has been prepared for this class
    OrderedUnit **units; // those that still need a route, each with a `start`; reordered freely
    size_t count;
    double turn_radius; // the largest among the units
    bool is_cut_off;    // set if some cannot reach the goal, though on a larger grid they might
} SizeClass;

// Searches from `nav_cell`, which stands for `goal`. Gives places and routes to the units that the
// search reaches, and takes those out of the class's list. Returns false if memory runs out.
typedef bool SendToCell(void *context, SizeClass *size_class, Vec3 goal, uint32_t nav_cell);

// Sends the units to `goal`. Units that cannot get there go as near as they can, and any that can
// stand nowhere get no route. Returns false if memory runs out.
bool size_class_send(SizeClass *size_class, Vec3 goal, SendToCell *send_to, void *context);
// Moves the units whose starts the search has reached to the end of the list, and counts them.
size_t size_class_gather_reached(const SizeClass *size_class);
