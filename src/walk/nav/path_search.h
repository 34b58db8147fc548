// The search for routes, from a goal outwards, in whole numbers. Zeroed, it is ready, and it keeps
// its memory. What can fail does so only for want of that.
#pragma once

#include "walk/nav/flow_field.h"
#include "walk/nav/proximity_grid.h"

typedef struct {
    ClearanceMap *clearance_map;
    ClearanceNeed need;
    uint32_t goal;
    ARRAY(uint8_t) marks;    // by foothold
    ARRAY(uint32_t) costs;   // the same; only of those that have been seen
    ARRAY(uint32_t) seen;    // since it was started
    ARRAY(uint32_t) reached; // in the order of that
    ARRAY(uint64_t) heap;
    double heuristic_weight;           // 0 until it is aimed
    int target_low[2], target_high[2]; // the cells that it is aimed at
} PathSearch;

// For some units, with nothing standing in their way yet.
bool path_search_prepare(PathSearch *search, ClearanceMap *clearance_map, ClearanceNeed need);
// Marks what a unit of that radius cannot use. It squeezes past a comrade if it has to.
void path_search_add_standing(PathSearch *search, const Footprint *footprint, double radius,
                              bool is_ally);
bool path_search_start(PathSearch *search, uint32_t goal);
// Goes on, nearest first, for as long as that costs no more than `cost`.
bool path_search_flood(PathSearch *search, uint32_t cost);
// Goes on towards these until it has reached all that it can.
bool path_search_reach(PathSearch *search, const uint32_t *nav_cells, size_t count);
// Whether it has reached the map's edge, so that more might lie beyond.
bool path_search_is_at_edge(const PathSearch *search);
// With one reference, or NULL.
FlowField *path_search_make_flow_field(const PathSearch *search, double spread);
void path_search_free(PathSearch *search);

static inline bool path_search_may_cross(const PathSearch *search, uint32_t nav_cell) {
    return nav_cell != NO_NAV_CELL &&
           search->clearance_map->clearance[nav_cell] >= search->need.minimum &&
           (search->marks.items[nav_cell] & MARK_STANDING) != BLOCKED_BY_OTHER;
}

static inline bool path_search_has_reached(const PathSearch *search, uint32_t nav_cell) {
    return search->marks.items[nav_cell] & MARK_REACHED;
}
