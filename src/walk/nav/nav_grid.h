// The walkable ground as a layered grid, like Recast's compact heightfield. An area is cut into
// square columns, and each holds a nav cell for every surface in it that is not too steep. So a
// bridge and the road under it are two cells of one column.
//
// A nav cell is named by its index. Cells are ordered by row (z), then column (x), then height. A
// NavGrid is reference-counted and never changes. Positions and heights are in world space.
#pragma once

#include "core/base/assertion.h"
#include "core/pick/picker.h"
#include "level/level.h"

#define NO_NAV_CELL UINT32_MAX
// The steepest walkable slope is 40 degrees. These are its cosine and its tangent.
#define MIN_GROUND_NORMAL_Y 0.7660
#define MAX_GROUND_SLOPE 0.8392

typedef struct {
    float y;       // of the surface
    float ceiling; // the underside of whatever is above; INFINITY under the open sky
    float rise;    // how much the surface's height varies within the cell
    Slot ground;   // the entity whose surface it is, or NO_SLOT for the floor
    uint16_t column, row;
} NavCell;

// A rectangle on the ground. Index 0 is x, and index 1 is z.
typedef struct {
    double low[2], high[2];
} Area;

typedef struct {
    int references;
    const Level *level;   // borrowed
    const Picker *picker; // borrowed; only its meshes are used, so it need not be up to date
    Area area;
    double cell; // the length of a cell's side
    int columns, rows;
    uint32_t *column_starts; // by row * columns + column, and one more: its first nav cell
    ARRAY(NavCell) nav_cells;
} NavGrid;

// Whether an entity is part of the ground, rather than something that stands on it: it cannot be
// ordered to move, and it is not posed.
bool is_static(const Level *level, Slot slot);
// The area outside which the level has no ground.
Area ground_area(const Level *level);
// Voxelises the floor and the static entities within `area`. Returns a grid with one reference, or
// NULL if memory runs out.
NavGrid *nav_grid_create(const Level *level, const Picker *picker, Area area, double cell);
// Drops one reference, and frees the grid with the last. Accepts NULL.
void nav_grid_release(NavGrid *grid);

// The exact height of a nav cell's surface under `place`, which is in or near that cell. `normal`
// may be NULL; if not, it gets the surface's normal, which for the floor is straight up even on
// hills.
double ground_height(const NavGrid *grid, uint32_t index, Vec3 place, Vec3 *normal);
// The nav cell in the column of `place` that is nearest to its height, or NO_NAV_CELL.
uint32_t nav_grid_find(const NavGrid *grid, Vec3 place);

// The column (axis 0) or row (axis 1) at a world-space x or z. Off the grid, the result is one past
// its edge: -1, or the number of columns or rows.
static inline int nav_grid_coordinate(const NavGrid *grid, int axis, double at) {
    return (int)clamp((at - grid->area.low[axis]) / grid->cell + 1, 0,
                      (axis ? grid->rows : grid->columns) + 1) -
           1;
}

// The centre of a nav cell, at the height of its surface.
static inline Vec3 nav_grid_position(const NavGrid *grid, uint32_t index) {
    ASSERT(index < grid->nav_cells.count);
    const NavCell *nav_cell = &grid->nav_cells.items[index];
    return (Vec3){grid->area.low[0] + (nav_cell->column + 0.5) * grid->cell, nav_cell->y,
                  grid->area.low[1] + (nav_cell->row + 0.5) * grid->cell};
}

static inline bool is_roofed(const NavGrid *grid, uint32_t nav_cell) {
    return isfinite(grid->nav_cells.items[nav_cell].ceiling);
}

// The nav cells of one column, lowest first: from `first` up to, but not including, `end`.
typedef struct {
    uint32_t first, end;
} NavColumn;

// A column off the grid is empty.
static inline NavColumn nav_grid_column(const NavGrid *grid, int column, int row) {
    if (column < 0 || row < 0 || column >= grid->columns || row >= grid->rows)
        return (NavColumn){0, 0};
    const uint32_t *first = grid->column_starts + (size_t)row * (size_t)grid->columns + column;
    return (NavColumn){first[0], first[1]};
}
