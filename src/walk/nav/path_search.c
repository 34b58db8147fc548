#include "walk/nav/path_search.h"

#include "walk/nav/open_list.h"

#include <string.h>

// More bits of a mark: the cell is in `seen`; the cell is one that path_search_reach is looking
// for.
enum { MARK_SEEN = 64, MARK_TARGET = 128 };
// The search cannot come nearer to the grid's border than its minimum clearance. Within this many
// more cells, it counts as having reached the border.
enum { BORDER_SLACK_CELLS = 2 };
// Weighted A* overestimates the cost that is left, and so expands far fewer cells for a slightly
// longer route. The further away the units are, the more there is to save, so the weight grows.
#define MIN_HEURISTIC_WEIGHT 1.15
#define MAX_HEURISTIC_WEIGHT 1.5
#define CELLS_TO_MAX_WEIGHT 800.0

bool path_search_prepare(PathSearch *search, ClearanceMap *clearance_map, ClearanceNeed need) {
    size_t count = clearance_map->grid->nav_cells.count + 1;
    if (!ARRAY_RESERVE(&search->marks, count) || !ARRAY_RESERVE(&search->costs, count))
        return false;
    memset(search->marks.items, 0, count);
    search->clearance_map = clearance_map;
    search->need = need;
    search->seen.count = search->reached.count = 0;
    return true;
}

void path_search_add_standing(PathSearch *search, const Footprint *footprint, double radius,
                              bool is_ally) {
    ASSERT(!search->seen.count); // the marks hold nothing but MARK_STANDING yet
    const NavGrid *grid = search->clearance_map->grid;
    double reach = footprint_radius(footprint) + radius;
    int last_column = nav_grid_coordinate(grid, 0, footprint->x + reach),
        last_row = nav_grid_coordinate(grid, 1, footprint->z + reach);
    for (int row = nav_grid_coordinate(grid, 1, footprint->z - reach); row <= last_row; row++) {
        for (int column = nav_grid_coordinate(grid, 0, footprint->x - reach); column <= last_column;
             column++) {
            NavColumn cells = nav_grid_column(grid, column, row);
            for (uint32_t i = cells.first; i < cells.end; i++) {
                Vec3 place = nav_grid_position(grid, i),
                     direction = footprint_offset_to(footprint, place);
                double square = vec3_dot(direction, direction);
                if (square >= radius * radius ||
                    !footprint_overlaps_height(footprint, place.y, search->clearance_map->height))
                    continue;
                uint8_t mark = BLOCKED_BY_OTHER;
                if (is_ally)
                    mark = square > 0 ? BESIDE_ALLY : ON_ALLY;
                search->marks.items[i] = MAX(search->marks.items[i], mark);
            }
        }
    }
}

// The Euclidean distance, in cells, to the box around the targets.
static double cells_to_targets(const PathSearch *search, uint32_t index) {
    const NavCell *nav_cell = &search->clearance_map->grid->nav_cells.items[index];
    int across = MAX(MAX(search->target_low[0] - nav_cell->column,
                         nav_cell->column - search->target_high[0]),
                     0),
        down = MAX(
            MAX(search->target_low[1] - nav_cell->row, nav_cell->row - search->target_high[1]), 0);
    return sqrt((double)across * across + (double)down * down);
}

static uint32_t heuristic(const PathSearch *search, uint32_t index) {
    return search->heuristic_weight > 0 ? (uint32_t)(search->heuristic_weight * STRAIGHT_STEP *
                                                     cells_to_targets(search, index))
                                        : 0;
}

static void heap_push(PathSearch *search, uint32_t nav_cell) {
    ASSERT(search->heap.count < search->heap.capacity);
    open_list_push(search->heap.items, &search->heap.count,
                   search->costs.items[nav_cell] + heuristic(search, nav_cell), nav_cell);
}

// Takes this way to a cell if it is the cheapest yet. A dearer entry for the cell stays in the
// heap, and is skipped when it comes up.
static void relax(PathSearch *search, uint32_t nav_cell, uint32_t cost, int direction) {
    uint8_t *mark = &search->marks.items[nav_cell];
    ASSERT(!(*mark & MARK_REACHED)); // a closed cell is never reopened
    if (*mark & MARK_SEEN && cost >= search->costs.items[nav_cell])
        return;
    if (!(*mark & MARK_SEEN))
        search->seen.items[search->seen.count++] = nav_cell;
    *mark = (uint8_t)((*mark & ~MARK_DIRECTION) | MARK_SEEN | direction);
    search->costs.items[nav_cell] = cost;
    heap_push(search, nav_cell);
}

// Makes room for all that one expand_next can add.
static bool reserve_for_expansion(PathSearch *search) {
    return ARRAY_RESERVE(&search->heap, search->heap.count + DIRECTIONS) &&
           ARRAY_RESERVE(&search->seen, search->seen.count + DIRECTIONS) &&
           ARRAY_RESERVE(&search->reached, search->reached.count + 1);
}

bool path_search_start(PathSearch *search, uint32_t goal) {
    ASSERT(goal < search->clearance_map->grid->nav_cells.count);
    for (size_t i = 0; i < search->seen.count; i++)
        search->marks.items[search->seen.items[i]] &= MARK_STANDING;
    search->seen.count = search->reached.count = search->heap.count = 0;
    search->heuristic_weight = 0;
    search->goal = goal;
    if (!reserve_for_expansion(search))
        return false;
    relax(search, goal, 0, 0);
    return true;
}

// Closes the best cell of the open list and relaxes its neighbours. Returns that cell, or
// NO_NAV_CELL if it was closed already.
static uint32_t expand_next(PathSearch *search) {
    uint32_t here = open_list_pop(search->heap.items, &search->heap.count);
    if (path_search_has_reached(search, here))
        return NO_NAV_CELL;
    search->marks.items[here] |= MARK_REACHED;
    search->reached.items[search->reached.count++] = here;
    bool is_open[SIDES];
    for (int direction = 0; direction < DIRECTIONS; direction++) {
        // A diagonal step may not cut a corner.
        if (direction >= SIDES && !(is_open[direction - SIDES] && is_open[(direction + 1) % SIDES]))
            continue;
        uint32_t next = clearance_map_step(search->clearance_map, here, direction);
        bool may_cross = path_search_may_cross(search, next);
        if (direction < SIDES)
            is_open[direction] = may_cross;
        // Units will take this step the other way, so the link must lead back here.
        if (may_cross && !path_search_has_reached(search, next) &&
            clearance_map_step(search->clearance_map, next, opposite_direction(direction)) == here)
            relax(search, next,
                  search->costs.items[here] +
                      step_cost(&search->tuning, search->need,
                                search->clearance_map->clearance[next], search->marks.items[next],
                                direction < SIDES ? STRAIGHT_STEP : DIAGONAL_STEP),
                  opposite_direction(direction));
    }
    return here;
}

static bool expand_up_to(PathSearch *search, uint64_t estimate) {
    while (search->heap.count && search->heap.items[0] >> 32 <= estimate) {
        if (!reserve_for_expansion(search))
            return false;
        expand_next(search);
    }
    return true;
}

bool path_search_flood(PathSearch *search, uint32_t cost) {
    ASSERT(search->heuristic_weight == 0); // so the heap's keys are true costs
    return expand_up_to(search, cost);
}

// Marks the cells as targets and aims the heuristic at them. Returns how many different ones have
// yet to be reached.
static size_t set_targets(PathSearch *search, const uint32_t *nav_cells, size_t count) {
    size_t wanted = 0;
    for (size_t i = 0; i < count; i++) {
        const NavCell *nav_cell = &search->clearance_map->grid->nav_cells.items[nav_cells[i]];
        const int cell[2] = {nav_cell->column, nav_cell->row};
        if (search->marks.items[nav_cells[i]] & (MARK_REACHED | MARK_TARGET))
            continue;
        search->marks.items[nav_cells[i]] |= MARK_TARGET;
        for (int axis = 0; axis < 2; axis++) {
            search->target_low[axis] =
                wanted ? MIN(search->target_low[axis], cell[axis]) : cell[axis];
            search->target_high[axis] =
                wanted ? MAX(search->target_high[axis], cell[axis]) : cell[axis];
        }
        wanted++;
    }
    size_t waiting = search->heap.count;
    double weight = clamp(1 + (MAX_HEURISTIC_WEIGHT - 1) * cells_to_targets(search, search->goal) /
                                  CELLS_TO_MAX_WEIGHT,
                          MIN_HEURISTIC_WEIGHT, MAX_HEURISTIC_WEIGHT);
    search->heuristic_weight = search->tuning.is_weighted ? weight : 1;
    // The heuristic has changed, so rebuild the heap in place with new keys.
    for (search->heap.count = 0; search->heap.count < waiting;)
        heap_push(search, (uint32_t)search->heap.items[search->heap.count]);
    return wanted;
}

bool path_search_reach(PathSearch *search, const uint32_t *nav_cells, size_t count) {
    bool has_memory = true;
    for (size_t wanted = set_targets(search, nav_cells, count);
         wanted && search->heap.count && (has_memory = reserve_for_expansion(search));) {
        uint32_t reached = expand_next(search);
        wanted -= reached != NO_NAV_CELL && search->marks.items[reached] & MARK_TARGET;
    }
    for (size_t i = 0; i < count; i++)
        search->marks.items[nav_cells[i]] &= (uint8_t)~MARK_TARGET;
    return has_memory;
}

bool path_search_widen(PathSearch *search, uint32_t cost) {
    uint64_t most = search->heap.count ? (search->heap.items[0] >> 32) + cost : 0;
    return expand_up_to(search, most);
}

bool path_search_is_at_edge(const PathSearch *search) {
    const NavGrid *grid = search->clearance_map->grid;
    int margin = search->need.minimum / STRAIGHT_STEP + BORDER_SLACK_CELLS;
    for (size_t i = 0; i < search->reached.count; i++) {
        const NavCell *nav_cell = &grid->nav_cells.items[search->reached.items[i]];
        if (MIN(nav_cell->column, grid->columns - 1 - nav_cell->column) <= margin ||
            MIN(nav_cell->row, grid->rows - 1 - nav_cell->row) <= margin)
            return true;
    }
    return false;
}

FlowField *path_search_make_flow_field(const PathSearch *search, double spread) {
    uint32_t first = search->seen.count ? UINT32_MAX : 0, end = 0;
    for (size_t i = 0; i < search->seen.count; i++) {
        first = MIN(first, search->seen.items[i]);
        end = MAX(end, search->seen.items[i] + 1);
    }
    FlowField *flow_field = malloc(sizeof *flow_field + (end - first));
    if (!flow_field)
        return NULL;
    *flow_field =
        (FlowField){1, search->clearance_map, search->need, search->goal, spread, first, end, NULL};
    search->clearance_map->references++;
    memcpy(flow_field->marks, search->marks.items + first, end - first);
    return flow_field;
}

bool path_search_keep_costs(const PathSearch *search, FlowField *flow_field) {
    size_t count = flow_field->end - flow_field->first;
    if (!BLOCK_RESIZE(flow_field->costs, count + 1))
        return false;
    memcpy(flow_field->costs, search->costs.items + flow_field->first, count * sizeof(uint32_t));
    return true;
}

void path_search_free(PathSearch *search) {
    ARRAY_FREE(&search->marks);
    ARRAY_FREE(&search->costs);
    ARRAY_FREE(&search->seen);
    ARRAY_FREE(&search->reached);
    ARRAY_FREE(&search->heap);
}
