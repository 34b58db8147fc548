// A ground map as units of one height can use it: which footholds lead to which, and how much room
// there is at each. It is shared by counting references, and never changes.
#pragma once

#include "walk/nav/nav_grid.h"

// Distances on the map are in tenths of a cell.
enum { STRAIGHT = 10, DIAGONAL = 14 };
// The first four are sides, and a later one lies between side (way - 4) and the next.
enum { WAY_EAST, WAY_SOUTH, WAY_WEST, WAY_NORTH, SIDES, WALK_WAYS = 8 };

typedef struct {
    int references;
    GroundMap *map; // one reference
    float height, step;
    // By foothold.
    uint32_t (*links)[SIDES]; // or NO_FOOTHOLD
    uint16_t *room;           // to the nearest edge; 0 with no headroom
    uint16_t *ease;           // to the nearest edge or step
} Passage;

// With one reference; NULL when memory runs out.
Passage *passage_create(GroundMap *map, float height, float step);
// Accepts NULL.
void passage_release(Passage *passage);

static inline uint32_t passage_step(const Passage *passage, uint32_t from, int way) {
    uint32_t next = passage->links[from][way % SIDES];
    return way < SIDES || next == NO_FOOTHOLD ? next : passage->links[next][(way + 1) % SIDES];
}

static inline int opposite_way(int way) {
    return way ^ 2;
}

// Says whether a line may cross a foothold.
typedef struct {
    uint16_t room;
    const uint8_t *marks; // or NULL; by foothold, from `first` to `end`
    uint32_t first, end;
    uint8_t mask, most; // those bits of its mark may be this at most
} Clearing;

// Follows a straight line from a place in the foothold's cell. Returns where it ends, or
// NO_FOOTHOLD.
uint32_t passage_trace(const Passage *passage, uint32_t foothold, Vec3 from, Vec3 to,
                       const Clearing *clearing);
