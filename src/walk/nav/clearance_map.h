// A ground map as units of one height can use it: which footholds lead to which, and how much room
// there is at each. It is shared by counting references, and never changes.
#pragma once

#include "walk/nav/nav_grid.h"

// Distances on the map are in tenths of a cell.
enum { STRAIGHT_STEP = 10, DIAGONAL_STEP = 14 };
// The first four are sides, and a later one lies between side (way - 4) and the next.
enum { DIRECTION_EAST, DIRECTION_SOUTH, DIRECTION_WEST, DIRECTION_NORTH, SIDES, DIRECTIONS = 8 };

typedef struct {
    int references;
    NavGrid *grid; // one reference
    float height, step;
    // By foothold.
    uint32_t (*links)[SIDES];     // or NO_NAV_CELL
    uint16_t *clearance;          // to the nearest edge; 0 with no headroom
    uint16_t *standing_clearance; // to the nearest edge or step
} ClearanceMap;

// With one reference; NULL when memory runs out.
ClearanceMap *clearance_map_create(NavGrid *grid, float height, float step);
// Accepts NULL.
void clearance_map_release(ClearanceMap *clearance_map);

static inline uint32_t clearance_map_step(const ClearanceMap *clearance_map, uint32_t from,
                                          int direction) {
    uint32_t next = clearance_map->links[from][direction % SIDES];
    return direction < SIDES || next == NO_NAV_CELL
               ? next
               : clearance_map->links[next][(direction + 1) % SIDES];
}

static inline int opposite_direction(int direction) {
    return direction ^ 2;
}

// Says whether a line may cross a foothold.
typedef struct {
    uint16_t clearance;
    const uint8_t *marks; // or NULL; by foothold, from `first` to `end`
    uint32_t first, end;
    uint8_t mask, max_mark; // those bits of its mark may be this at most
} TraceFilter;

// Follows a straight line from a place in the foothold's cell. Returns where it ends, or
// NO_NAV_CELL.
uint32_t clearance_map_trace(const ClearanceMap *clearance_map, uint32_t nav_cell, Vec3 from,
                             Vec3 to, const TraceFilter *filter);
