// The ground as a grid of columns, each with a foothold for every surface that is not too steep and
// has room above it. It is shared by counting references, and never changes.
#pragma once

#include "core/pick/picker.h"
#include "level/level.h"

#define NO_NAV_CELL UINT32_MAX
// Of the steepest ground, 40 degrees: its normal's height, and its rise in one unit.
#define MIN_GROUND_NORMAL_Y 0.7660
#define MAX_GROUND_SLOPE 0.8392

typedef struct {
    float y, ceiling;
    float rise;  // within its cell
    Slot ground; // the entity, or NO_SLOT for the floor
    uint16_t column, row;
} NavCell;

// On the ground: x and z.
typedef struct {
    double low[2], high[2];
} Area;

typedef struct {
    int references;
    const Level *level;
    const Picker *picker; // only for its meshes
    Area area;
    double cell;
    int columns, rows;
    uint32_t *column_starts; // by cell, and one more: where its footholds start, lowest first
    ARRAY(NavCell) nav_cells;
} NavGrid;

// Whether it is part of the ground, and not something that stands on it.
bool is_static(const Level *level, Slot slot);
// Where there may be ground.
Area ground_area(const Level *level);
// With one reference; NULL when memory runs out.
NavGrid *nav_grid_create(const Level *level, const Picker *picker, Area area, double cell);
// Accepts NULL.
void nav_grid_release(NavGrid *grid);

// The very surface under a place in or near the foothold's cell. `normal` may be NULL.
double ground_height(const NavGrid *grid, uint32_t index, Vec3 place, Vec3 *normal);
// The one in the place's cell that is nearest its height, or NO_NAV_CELL.
uint32_t nav_grid_find(const NavGrid *grid, Vec3 place);

// Along x, or with axis 1 along z. It may be off the map, but not by far.
static inline int nav_grid_coordinate(const NavGrid *grid, int axis, double at) {
    return (int)clamp((at - grid->area.low[axis]) / grid->cell + 1, 0,
                      (axis ? grid->rows : grid->columns) + 1) -
           1;
}

static inline Vec3 nav_grid_position(const NavGrid *grid, uint32_t index) {
    const NavCell *nav_cell = &grid->nav_cells.items[index];
    return (Vec3){grid->area.low[0] + (nav_cell->column + 0.5) * grid->cell, nav_cell->y,
                  grid->area.low[1] + (nav_cell->row + 0.5) * grid->cell};
}

static inline bool is_roofed(const NavGrid *grid, uint32_t nav_cell) {
    return isfinite(grid->nav_cells.items[nav_cell].ceiling);
}

// The footholds of a cell; none off the map.
typedef struct {
    uint32_t first, end;
} NavColumn;

static inline NavColumn nav_grid_column(const NavGrid *grid, int column, int row) {
    if (column < 0 || row < 0 || column >= grid->columns || row >= grid->rows)
        return (NavColumn){0, 0};
    const uint32_t *first = grid->column_starts + (size_t)row * (size_t)grid->columns + column;
    return (NavColumn){first[0], first[1]};
}
