// What one search leaves for its walkers: from each foothold that it reached, the way to the goal.
// It is shared by counting references.
#pragma once

#include "walk/nav/clearance_map.h"

// A foothold's mark: the way, whether it has one, and how near something stands.
enum { MARK_DIRECTION = 7, MARK_REACHED = 8, MARK_STANDING = 3 << 4 };
enum { BESIDE_ALLY = 1 << 4, ON_ALLY = 2 << 4, BLOCKED_BY_OTHER = 3 << 4 };

// Of the units that it is for, in tenths of a cell.
typedef struct {
    uint16_t minimum, preferred; // room
} ClearanceNeed;

typedef struct {
    int references;
    ClearanceMap *clearance_map; // one reference
    ClearanceNeed need;
    uint32_t goal;
    double spread;       // of the places around it
    uint32_t first, end; // the footholds that have marks
    uint8_t marks[];
} FlowField;

// Accepts NULL.
static inline void flow_field_release(FlowField *flow_field) {
    if (!flow_field || --flow_field->references)
        return;
    clearance_map_release(flow_field->clearance_map);
    free(flow_field);
}

static inline uint8_t flow_field_mark(const FlowField *flow_field, uint32_t nav_cell) {
    return nav_cell >= flow_field->first && nav_cell < flow_field->end
               ? flow_field->marks[nav_cell - flow_field->first]
               : 0;
}

// NO_NAV_CELL at the goal, or from one that it does not know.
static inline uint32_t flow_field_next(const FlowField *flow_field, uint32_t nav_cell) {
    uint8_t mark = flow_field_mark(flow_field, nav_cell);
    return mark & MARK_REACHED && nav_cell != flow_field->goal
               ? clearance_map_step(flow_field->clearance_map, nav_cell, mark & MARK_DIRECTION)
               : NO_NAV_CELL;
}
