// What one search leaves for its walkers: from each foothold that it reached, the way to the goal.
// It is shared by counting references.
#pragma once

#include "walk/nav/clearance_map.h"

// A foothold's mark: the way, whether it has one, and how near something stands.
enum { MARK_WAY = 7, MARK_KNOWN = 8, MARK_STANDING = 3 << 4 };
enum { BESIDE_COMRADE = 1 << 4, ON_COMRADE = 2 << 4, BY_STRANGER = 3 << 4 };

// Of the units that it is for, in tenths of a cell.
typedef struct {
    uint16_t least, liked; // room
} Girth;

typedef struct {
    int references;
    Passage *passage; // one reference
    Girth girth;
    uint32_t goal;
    double spread;       // of the places around it
    uint32_t first, end; // the footholds that have marks
    uint8_t marks[];
} Route;

// Accepts NULL.
void route_release(Route *route);

static inline uint8_t route_mark(const Route *route, uint32_t foothold) {
    return foothold >= route->first && foothold < route->end ? route->marks[foothold - route->first]
                                                             : 0;
}

// NO_FOOTHOLD at the goal, or from one that it does not know.
static inline uint32_t route_next(const Route *route, uint32_t foothold) {
    uint8_t mark = route_mark(route, foothold);
    return mark & MARK_KNOWN && foothold != route->goal
               ? passage_step(route->passage, foothold, mark & MARK_WAY)
               : NO_FOOTHOLD;
}
