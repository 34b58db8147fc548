// A NavGrid as units of one height and step can use it: which nav cells connect, and how far each
// is from the nearest edge of the walkable ground. A unit fits where that clearance is at least its
// radius, so one map serves every width. Clearances come from a two-pass chamfer distance
// transform.
//
// A ClearanceMap is reference-counted and never changes.
#pragma once

#include "core/base/assertion.h"
#include "walk/nav/nav_grid.h"

// Clearances and path costs are in tenths of a cell. These are the lengths of a step to a
// neighbour.
enum { STRAIGHT_STEP = 10, DIAGONAL_STEP = 14 };
// East is +x and south is +z. Directions from SIDES on are diagonals: SIDES + n lies between side n
// and the next side.
enum { DIRECTION_EAST, DIRECTION_SOUTH, DIRECTION_WEST, DIRECTION_NORTH, SIDES, DIRECTIONS = 8 };

typedef struct {
    int references;
    NavGrid *grid; // one reference
    float height;  // the headroom that a unit needs, in world space
    float step;    // the highest step that it can climb
    // Indexed by nav cell.
    uint32_t (*links)[SIDES];     // the neighbour on each side, or NO_NAV_CELL
    uint16_t *clearance;          // the distance to the nearest edge; 0 with too little headroom
    uint16_t *standing_clearance; // to the nearest edge or step, which no unit may rest across
} ClearanceMap;

// Returns a map with one reference, or NULL if memory runs out.
ClearanceMap *clearance_map_create(NavGrid *grid, float height, float step);
// Drops one reference, and frees the map with the last. Accepts NULL.
void clearance_map_release(ClearanceMap *clearance_map);

// The neighbour in one of the eight directions, or NO_NAV_CELL. A diagonal follows two links.
static inline uint32_t clearance_map_step(const ClearanceMap *clearance_map, uint32_t from,
                                          int direction) {
    ASSERT(from < clearance_map->grid->nav_cells.count && direction >= 0 && direction < DIRECTIONS);
    uint32_t next = clearance_map->links[from][direction % SIDES];
    return direction < SIDES || next == NO_NAV_CELL
               ? next
               : clearance_map->links[next][(direction + 1) % SIDES];
}

static inline int opposite_direction(int direction) {
    return direction ^ 2;
}

// Which nav cells a traced line may cross.
typedef struct {
    uint16_t clearance; // the least that a cell must have
    // Optionally, a flow field's marks for the cells from `first` up to `end`. Such a cell is
    // refused if (mark & mask) > max_mark.
    const uint8_t *marks;
    uint32_t first, end;
    uint8_t mask, max_mark;
} TraceFilter;

// A line-of-sight test. Follows the links along the horizontal line from `from`, which is in
// `nav_cell`, to `to`. Returns the cell where it ends, or NO_NAV_CELL if it meets an edge or a cell
// that the filter refuses. The first cell is not tested.
uint32_t clearance_map_trace(const ClearanceMap *clearance_map, uint32_t nav_cell, Vec3 from,
                             Vec3 to, const TraceFilter *filter);
