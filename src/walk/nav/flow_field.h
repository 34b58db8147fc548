// A flow field: the result of one path search, shared by all the units that it was for. Each nav
// cell that the search reached holds the direction of the next step towards the goal, so a route is
// read by following flow_field_next. It is reference-counted and never changes.
#pragma once

#include "walk/nav/clearance_map.h"

// The bit fields of a nav cell's one-byte mark.
enum {
    MARK_DIRECTION = 7,    // the next step towards the goal
    MARK_REACHED = 8,      // the search has reached the cell, so its direction is final
    MARK_STANDING = 3 << 4 // 0 if nothing stands near, or else one of the values below
};
// What a unit in the cell would run into, from the mildest to the worst.
enum {
    BESIDE_ALLY = 1 << 4,     // it would brush an ally
    ON_ALLY = 2 << 4,         // its centre would be inside an ally
    BLOCKED_BY_OTHER = 3 << 4 // it would touch some other entity, so it may not cross
};

// The clearance that a search's units need, in tenths of a cell.
typedef struct {
    uint16_t minimum;   // they cannot cross a cell with less
    uint16_t preferred; // a cell with less costs more, which keeps routes away from walls
} ClearanceNeed;

typedef struct {
    int references;
    ClearanceMap *clearance_map; // one reference
    ClearanceNeed need;
    uint32_t goal;       // the nav cell that all directions lead to
    double spread;       // the world-space radius around the goal that holds the units' places
    uint32_t first, end; // `marks` covers the nav cells from `first` up to `end`
    uint32_t *costs;     // to the goal, for the same cells; owned, and NULL unless they were kept
    uint8_t marks[];
} FlowField;

// Drops one reference, and frees the field with the last. Accepts NULL.
static inline void flow_field_release(FlowField *flow_field) {
    ASSERT(!flow_field || flow_field->references > 0);
    if (!flow_field || --flow_field->references)
        return;
    clearance_map_release(flow_field->clearance_map);
    free(flow_field->costs);
    free(flow_field);
}

// A cell that the field does not cover has the mark 0.
static inline uint8_t flow_field_mark(const FlowField *flow_field, uint32_t nav_cell) {
    return nav_cell >= flow_field->first && nav_cell < flow_field->end
               ? flow_field->marks[nav_cell - flow_field->first]
               : 0;
}

// The next cell towards the goal. Returns NO_NAV_CELL at the goal, and from a cell that the search
// did not reach.
static inline uint32_t flow_field_next(const FlowField *flow_field, uint32_t nav_cell) {
    uint8_t mark = flow_field_mark(flow_field, nav_cell);
    if (!(mark & MARK_REACHED) || nav_cell == flow_field->goal)
        return NO_NAV_CELL;
    uint32_t next = clearance_map_step(flow_field->clearance_map, nav_cell, mark & MARK_DIRECTION);
    ASSERT(flow_field_mark(flow_field, next) & MARK_REACHED); // a route has no gaps
    return next;
}

// About how long the route from a cell is, in world space; INFINITY if the search did not reach it.
// The field must have its costs.
static inline double flow_field_distance(const FlowField *flow_field, uint32_t nav_cell) {
    return flow_field_mark(flow_field, nav_cell) & MARK_REACHED
               ? flow_field->costs[nav_cell - flow_field->first] *
                     flow_field->clearance_map->grid->cell / STRAIGHT_STEP
               : INFINITY;
}

// The first cell of the route from a reached cell that is within `distance` of the goal.
static inline uint32_t flow_field_follow(const FlowField *flow_field, uint32_t nav_cell,
                                         double distance) {
    while (nav_cell != flow_field->goal && flow_field_distance(flow_field, nav_cell) > distance)
        nav_cell = flow_field_next(flow_field, nav_cell);
    return nav_cell;
}
