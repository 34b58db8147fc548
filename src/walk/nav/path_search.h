// Pathfinding. One search serves a whole group, by running backwards from the goal over a
// ClearanceMap: first Dijkstra's algorithm, to flood the ground where the group will stand, and
// then A* towards the units' starts. The result is a FlowField.
//
// Call path_search_prepare, then _add_standing for each obstacle, then _start, _flood, _reach and
// _make_flow_field. Another _start keeps the obstacles.
//
// Costs are integers, in tenths of a cell. A zeroed PathSearch is ready, and it keeps its memory
// between searches. Unless it says otherwise, a function returns false if memory runs out.
#pragma once

#include "walk/nav/flow_field.h"
#include "walk/nav/proximity_grid.h"

typedef struct {
    uint32_t beside_ally_cost, on_ally_cost; // of a step there, in ordinary steps
    bool is_weighted;    // A* is quicker, but its routes are a little longer and its costs uneven
    bool wedges_tightly; // a unit of any shape may stand where it only just fits; see cell_query.h
} SearchTuning;

typedef struct {
    SearchTuning tuning;         // the owner sets this
    ClearanceMap *clearance_map; // borrowed
    ClearanceNeed need;
    uint32_t goal;
    ARRAY(uint8_t) marks;    // by nav cell; see flow_field.h
    ARRAY(uint32_t) costs;   // by nav cell: from the goal. Valid only for the cells in `seen`
    ARRAY(uint32_t) seen;    // every cell that has been on the open list since the start
    ARRAY(uint32_t) reached; // the closed list, in the order that its cells were reached
    ARRAY(uint64_t) heap;    // the open list; see open_list.h
    double heuristic_weight; // 0, as in Dijkstra's algorithm, until path_search_reach sets it
    int target_low[2], target_high[2]; // the box of columns and rows that the heuristic aims at
} PathSearch;

// Readies the search for units of one size, with no obstacles yet.
bool path_search_prepare(PathSearch *search, ClearanceMap *clearance_map, ClearanceNeed need);
// Marks the cells where a unit of that world-space radius would touch a standing entity. Routes
// never cross those, except that they squeeze past or through an ally at a high cost.
void path_search_add_standing(PathSearch *search, const Footprint *footprint, double radius,
                              bool is_ally);
// Forgets the last search, and begins one from the nav cell `goal`.
bool path_search_start(PathSearch *search, uint32_t goal);
// Reaches every cell that is within `cost` of the goal, cheapest first.
bool path_search_flood(PathSearch *search, uint32_t cost);
// Searches on until it has reached all of `nav_cells`, or there is nowhere left to go. Ask
// path_search_has_reached which of them it got to.
bool path_search_reach(PathSearch *search, const uint32_t *nav_cells, size_t count);
// After that, also reaches every cell by way of which a route is at most `cost` dearer.
bool path_search_widen(PathSearch *search, uint32_t cost);
// Whether the search has reached the grid's border, so that a larger grid might have more routes.
bool path_search_is_at_edge(const PathSearch *search);
// Copies the result into a FlowField with one reference. Returns NULL if memory runs out.
FlowField *path_search_make_flow_field(const PathSearch *search, double spread);
// Gives that field the cost of each cell too.
bool path_search_keep_costs(const PathSearch *search, FlowField *flow_field);
void path_search_free(PathSearch *search);

// The cost of a step of that length into a cell with that clearance and mark. Near a wall it costs
// extra: from nothing at the preferred clearance, up to two ordinary steps at none.
static inline uint32_t step_cost(const SearchTuning *tuning, ClearanceNeed need, uint32_t clearance,
                                 uint8_t mark, uint32_t length) {
    const uint32_t tight_extra_cost = 2;
    int standing = mark & MARK_STANDING;
    if (standing)
        return length * (standing == ON_ALLY ? tuning->on_ally_cost : tuning->beside_ally_cost);
    if (clearance >= need.preferred)
        return length;
    return length + tight_extra_cost * length * (need.preferred - clearance) / need.preferred;
}

// Whether the units fit in a cell and nothing blocks it. Accepts NO_NAV_CELL.
static inline bool path_search_may_cross(const PathSearch *search, uint32_t nav_cell) {
    return nav_cell != NO_NAV_CELL &&
           search->clearance_map->clearance[nav_cell] >= search->need.minimum &&
           (search->marks.items[nav_cell] & MARK_STANDING) != BLOCKED_BY_OTHER;
}

// Whether the search has found a route between this cell and the goal.
static inline bool path_search_has_reached(const PathSearch *search, uint32_t nav_cell) {
    ASSERT(nav_cell < search->clearance_map->grid->nav_cells.count);
    return search->marks.items[nav_cell] & MARK_REACHED;
}
