#include "walk/nav/clearance_map.h"

#include <string.h>

// Neighbours whose heights differ by no more than this many times their rise are on one slope.
#define SLOPE_SLACK 1.5f
// A unit may rest across a step that is lower than this share of the highest that it can climb.
#define FLUSH_SHARE 0.05f
// Keeps a traced line that runs along an axis from dividing by zero.
#define MIN_TRACE_LENGTH 1e-12

static bool is_within_step(const NavCell *a, const NavCell *b, float step) {
    return fabsf(a->y - b->y) <= MAX(step, SLOPE_SLACK * MAX(a->rise, b->rise));
}

static bool has_headroom(const ClearanceMap *clearance_map, const NavCell *a, const NavCell *b) {
    return MIN(a->ceiling, b->ceiling) - MAX(a->y, b->y) >= clearance_map->height;
}

// Links a cell, both ways, with the lowest cell of the next column that a unit can step to.
static void link_towards(ClearanceMap *clearance_map, uint32_t index, int direction) {
    ASSERT(direction == DIRECTION_EAST || direction == DIRECTION_SOUTH);
    const NavCell *nav_cells = clearance_map->grid->nav_cells.items, *own = &nav_cells[index];
    NavColumn cells =
        nav_grid_column(clearance_map->grid, own->column + (direction == DIRECTION_EAST),
                        own->row + (direction == DIRECTION_SOUTH));
    for (uint32_t other = cells.first; other < cells.end; other++) {
        if (has_headroom(clearance_map, own, &nav_cells[other]) &&
            is_within_step(own, &nav_cells[other], clearance_map->step)) {
            clearance_map->links[index][direction] = other;
            clearance_map->links[other][opposite_direction(direction)] = index;
            return;
        }
    }
}

// Carries distances inwards from the edges. The first sweep goes forwards and reads each cell's
// four earlier neighbours; the second goes backwards and reads the other four. A missing neighbour
// is an edge, half a step away.
static void chamfer_transform(const ClearanceMap *clearance_map, uint16_t *distances) {
    static const int earlier[] = {DIRECTION_WEST, DIRECTION_NORTH, SIDES + DIRECTION_WEST,
                                  SIDES + DIRECTION_NORTH};
    size_t count = clearance_map->grid->nav_cells.count;
    for (size_t i = 0; i < 2 * count; i++) {
        uint32_t index = (uint32_t)(i < count ? i : 2 * count - 1 - i);
        int least = distances[index];
        for (size_t j = 0; j < COUNT_OF(earlier); j++) {
            int direction = i < count ? earlier[j] : opposite_direction(earlier[j]),
                length = direction < SIDES ? STRAIGHT_STEP : DIAGONAL_STEP;
            uint32_t other = clearance_map_step(clearance_map, index, direction);
            least = MIN(least, other == NO_NAV_CELL ? length / 2 : distances[other] + length);
        }
        distances[index] = (uint16_t)least;
    }
}

static void measure_clearance(ClearanceMap *clearance_map) {
    const NavCell *nav_cells = clearance_map->grid->nav_cells.items;
    bool has_steps = false;
    for (uint32_t i = 0; i < clearance_map->grid->nav_cells.count; i++) {
        // Whether there is no step to any neighbour. The floor has none, even on hills.
        bool is_smooth = true;
        for (int direction = 0; direction < SIDES; direction++) {
            uint32_t other = clearance_map->links[i][direction];
            is_smooth &=
                other == NO_NAV_CELL ||
                (nav_cells[i].ground == NO_SLOT && nav_cells[other].ground == NO_SLOT) ||
                is_within_step(&nav_cells[i], &nav_cells[other], FLUSH_SHARE * clearance_map->step);
        }
        has_steps |= !is_smooth;
        clearance_map->clearance[i] =
            has_headroom(clearance_map, &nav_cells[i], &nav_cells[i]) ? UINT16_MAX : 0;
        clearance_map->standing_clearance[i] =
            is_smooth ? clearance_map->clearance[i] : STRAIGHT_STEP / 2;
    }
    chamfer_transform(clearance_map, clearance_map->clearance);
    if (has_steps)
        chamfer_transform(clearance_map, clearance_map->standing_clearance);
    else
        memcpy(clearance_map->standing_clearance, clearance_map->clearance,
               clearance_map->grid->nav_cells.count * sizeof(uint16_t));
}

ClearanceMap *clearance_map_create(NavGrid *grid, float height, float step) {
    size_t count = grid->nav_cells.count;
    ClearanceMap *clearance_map = malloc(sizeof *clearance_map);
    if (!clearance_map)
        return NULL;
    *clearance_map = (ClearanceMap){.references = 1, .grid = grid, .height = height, .step = step};
    grid->references++;
    if (!BLOCK_RESIZE(clearance_map->links, count + 1) ||
        !BLOCK_RESIZE(clearance_map->clearance, count + 1) ||
        !BLOCK_RESIZE(clearance_map->standing_clearance, count + 1)) {
        clearance_map_release(clearance_map);
        return NULL;
    }
    for (size_t i = 0; i < SIDES * count; i++)
        clearance_map->links[i / SIDES][i % SIDES] = NO_NAV_CELL;
    for (uint32_t i = 0; i < count; i++) {
        link_towards(clearance_map, i, DIRECTION_EAST);
        link_towards(clearance_map, i, DIRECTION_SOUTH);
    }
    measure_clearance(clearance_map);
    return clearance_map;
}

void clearance_map_release(ClearanceMap *clearance_map) {
    ASSERT(!clearance_map || clearance_map->references > 0);
    if (!clearance_map || --clearance_map->references)
        return;
    nav_grid_release(clearance_map->grid);
    free(clearance_map->links);
    free(clearance_map->clearance);
    free(clearance_map->standing_clearance);
    free(clearance_map);
}

static bool is_clear(const ClearanceMap *clearance_map, uint32_t nav_cell,
                     const TraceFilter *filter) {
    if (nav_cell == NO_NAV_CELL || clearance_map->clearance[nav_cell] < filter->clearance)
        return false;
    bool has_mark = nav_cell >= filter->first && nav_cell < filter->end;
    return !has_mark ||
           (filter->marks[nav_cell - filter->first] & filter->mask) <= filter->max_mark;
}

// A DDA grid traversal: each step crosses whichever cell boundary the line meets first.
uint32_t clearance_map_trace(const ClearanceMap *clearance_map, uint32_t nav_cell, Vec3 from,
                             Vec3 to, const TraceFilter *filter) {
    const NavGrid *grid = clearance_map->grid;
    ASSERT(nav_cell < grid->nav_cells.count);
    const NavCell *start = &grid->nav_cells.items[nav_cell];
    const double origin[2] = {from.x, from.z}, end[2] = {to.x, to.z};
    const int cells[2] = {start->column, start->row};
    // By axis. An axis's number is also its positive direction: east or south.
    int left[2], directions[2]; // the steps still to take, and which way
    double next[2], each[2];    // as shares of the line: the next boundary, and the gap between two
    for (int axis = 0; axis < 2; axis++) {
        int steps = nav_grid_coordinate(grid, axis, end[axis]) - cells[axis];
        double length = greater(fabs(end[axis] - origin[axis]), MIN_TRACE_LENGTH);
        left[axis] = abs(steps);
        directions[axis] = steps < 0 ? opposite_direction(axis) : axis;
        each[axis] = grid->cell / length;
        next[axis] =
            fabs(grid->area.low[axis] + (cells[axis] + (steps > 0)) * grid->cell - origin[axis]) /
            length;
    }
    while (left[0] || left[1]) {
        int axis = !left[0] || (left[1] && next[1] < next[0]);
        nav_cell = clearance_map->links[nav_cell][directions[axis]];
        if (!is_clear(clearance_map, nav_cell, filter))
            return NO_NAV_CELL;
        next[axis] += each[axis];
        left[axis]--;
    }
    return nav_cell;
}
