// Weighted A* between two cells, over the ground that a flow field has reached. The field's costs
// make a far better heuristic than distance alone. A zeroed PathFinder is ready, and it keeps its
// memory between searches.
#pragma once

#include "walk/nav/path_search.h"

// Allies step aside, so a route goes round them only if that is not much further.
#define CROWD_TUNING                                                                               \
    ((SearchTuning){.beside_ally_cost = 3, .on_ally_cost = 5, .wedges_tightly = true})

// A toll of this many doubles the cost of a step.
enum { TOLL_STEPS = 8 };

typedef struct {
    uint32_t cost;
    uint16_t search;   // the last that has seen the cell
    uint8_t direction; // back towards the start
    bool is_closed;
} PathCell;

typedef struct {
    const FlowField *flow_field; // of the last search; borrowed
    ARRAY(PathCell) cells;       // from that field's `first`
    ARRAY(uint64_t) open;
    uint16_t search;
    size_t expansions; // so far; the owner may reset it
} PathFinder;

typedef struct {
    const FlowField *flow_field;
    uint32_t start;
    uint32_t end;        // or NO_NAV_CELL, for any cell within `end_distance` of the field's goal
    double end_distance; // along the route
    Plane finish;        // a cell inside this will do too, if it is within twice that distance
    double weight;       // of the heuristic
    size_t max_expansions;
    const uint8_t *tolls; // optional, from the field's `first`: for a step into each cell
    uint32_t narrow_clearance, narrow_toll; // the same, for each cell with less clearance than that
} PathQuery;

// Sets *end to where the path ends, or to NO_NAV_CELL if none was found. Returns false if memory
// runs out.
bool path_finder_find(PathFinder *finder, const PathQuery *query, uint32_t *end);
// The cell before one that is on the path, and is not its start.
uint32_t path_finder_previous(const PathFinder *finder, uint32_t nav_cell);
void path_finder_free(PathFinder *finder);
