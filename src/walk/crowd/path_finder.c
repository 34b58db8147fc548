#include "walk/crowd/path_finder.h"

#include "walk/nav/open_list.h"

#include <string.h>

static PathCell *cell_of(const PathFinder *finder, uint32_t nav_cell) {
    return &finder->cells.items[nav_cell - finder->flow_field->first];
}

// By the triangle inequality, two cells are at least as far apart as their costs to the goal
// differ.
static double heuristic(const PathQuery *query, uint32_t nav_cell) {
    const FlowField *flow_field = query->flow_field;
    double cost = flow_field->costs[nav_cell - flow_field->first];
    if (query->end == NO_NAV_CELL)
        return cost;
    const NavCell *cells = flow_field->clearance_map->grid->nav_cells.items;
    int across = abs(cells[nav_cell].column - cells[query->end].column),
        down = abs(cells[nav_cell].row - cells[query->end].row);
    return greater(fabs(cost - flow_field->costs[query->end - flow_field->first]),
                   STRAIGHT_STEP * abs(across - down) + DIAGONAL_STEP * MIN(across, down));
}

static void relax(PathFinder *finder, const PathQuery *query, uint32_t nav_cell, uint32_t cost,
                  int direction) {
    PathCell *cell = cell_of(finder, nav_cell);
    if (cell->search == finder->search && cost >= cell->cost)
        return;
    *cell = (PathCell){cost, finder->search, (uint8_t)direction, false};
    open_list_push(finder->open.items, &finder->open.count,
                   cost + (uint32_t)(query->weight * heuristic(query, nav_cell)), nav_cell);
}

static void expand(PathFinder *finder, const PathQuery *query, uint32_t here) {
    const FlowField *flow_field = query->flow_field;
    const ClearanceMap *map = flow_field->clearance_map;
    uint32_t cost = cell_of(finder, here)->cost;
    bool is_open[DIRECTIONS];
    for (int direction = 0; direction < DIRECTIONS; direction++) {
        if (direction >= SIDES && !(is_open[direction - SIDES] && is_open[(direction + 1) % SIDES]))
            continue;
        uint32_t next = clearance_map_step(map, here, direction);
        uint8_t mark = flow_field_mark(flow_field, next);
        is_open[direction] = mark & MARK_REACHED;
        if (!is_open[direction] ||
            (cell_of(finder, next)->search == finder->search && cell_of(finder, next)->is_closed) ||
            clearance_map_step(map, next, opposite_direction(direction)) != here)
            continue;
        uint32_t length = direction < SIDES ? STRAIGHT_STEP : DIAGONAL_STEP;
        uint32_t toll = (query->tolls ? query->tolls[next - flow_field->first] : 0) +
                        (map->clearance[next] < query->narrow_clearance ? query->narrow_toll : 0);
        relax(finder, query, next,
              cost + length * toll / TOLL_STEPS +
                  step_cost(&CROWD_TUNING, flow_field->need, map->clearance[next], mark, length),
              opposite_direction(direction));
    }
}

static bool is_end(const PathQuery *query, uint32_t nav_cell) {
    if (query->end != NO_NAV_CELL)
        return nav_cell == query->end;
    double distance = flow_field_distance(query->flow_field, nav_cell);
    return distance <= query->end_distance ||
           (distance <= 2 * query->end_distance &&
            plane_distance(query->finish, nav_grid_position(query->flow_field->clearance_map->grid,
                                                            nav_cell)) > 0);
}

static bool begin_search(PathFinder *finder, const FlowField *flow_field) {
    size_t count = flow_field->end - flow_field->first;
    if (!ARRAY_RESERVE(&finder->cells, count) || !ARRAY_RESERVE(&finder->open, 1))
        return false;
    if (finder->search == UINT16_MAX)
        finder->cells.count = finder->search = 0;
    if (finder->cells.count < count) {
        memset(finder->cells.items + finder->cells.count, 0,
               (count - finder->cells.count) * sizeof(PathCell));
        finder->cells.count = count;
    }
    finder->flow_field = flow_field;
    finder->search++;
    finder->open.count = 0;
    return true;
}

bool path_finder_find(PathFinder *finder, const PathQuery *query, uint32_t *end) {
    *end = NO_NAV_CELL;
    if (!begin_search(finder, query->flow_field))
        return false;
    relax(finder, query, query->start, 0, 0);
    for (size_t last = finder->expansions + query->max_expansions;
         finder->open.count && finder->expansions < last;) {
        if (!ARRAY_RESERVE(&finder->open, finder->open.count + DIRECTIONS))
            return false;
        uint32_t here = open_list_pop(finder->open.items, &finder->open.count);
        if (cell_of(finder, here)->is_closed)
            continue;
        if (is_end(query, here)) {
            *end = here;
            break;
        }
        cell_of(finder, here)->is_closed = true;
        finder->expansions++;
        expand(finder, query, here);
    }
    return true;
}

uint32_t path_finder_previous(const PathFinder *finder, uint32_t nav_cell) {
    return clearance_map_step(finder->flow_field->clearance_map, nav_cell,
                              cell_of(finder, nav_cell)->direction);
}

void path_finder_free(PathFinder *finder) {
    ARRAY_FREE(&finder->cells);
    ARRAY_FREE(&finder->open);
}
