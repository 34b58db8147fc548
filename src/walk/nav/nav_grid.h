// The ground as a grid of columns, each with a foothold for every surface that is not too steep and
// has room above it. It is shared by counting references, and never changes.
#pragma once

#include "core/pick/picker.h"
#include "level/level.h"

#define NO_FOOTHOLD UINT32_MAX
// Of the steepest ground, 40 degrees: its normal's height, and its rise in one unit.
#define FLATTEST_NORMAL 0.7660
#define STEEPEST_RISE 0.8392

typedef struct {
    float y, ceiling;
    float rise;  // within its cell
    Slot ground; // the entity, or NO_SLOT for the floor
    uint16_t column, row;
} Foothold;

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
    uint32_t *firsts; // by cell, and one more: where its footholds start, lowest first
    ARRAY(Foothold) footholds;
} GroundMap;

// Whether it is part of the ground, and not something that stands on it.
bool is_still(const Level *level, Slot slot);
// Where there may be ground.
Area ground_area(const Level *level);
// With one reference; NULL when memory runs out.
GroundMap *ground_map_create(const Level *level, const Picker *picker, Area area, double cell);
// Accepts NULL.
void ground_map_release(GroundMap *map);

// The very surface under a place in or near the foothold's cell. `normal` may be NULL.
double ground_height(const GroundMap *map, uint32_t index, Vec3 place, Vec3 *normal);
// The one in the place's cell that is nearest its height, or NO_FOOTHOLD.
uint32_t ground_map_find(const GroundMap *map, Vec3 place);

// Along x, or with axis 1 along z. It may be off the map, but not by far.
static inline int ground_map_cell(const GroundMap *map, int axis, double at) {
    return (int)clamp((at - map->area.low[axis]) / map->cell + 1, 0,
                      (axis ? map->rows : map->columns) + 1) -
           1;
}

static inline Vec3 ground_map_place(const GroundMap *map, uint32_t index) {
    const Foothold *foothold = &map->footholds.items[index];
    return (Vec3){map->area.low[0] + (foothold->column + 0.5) * map->cell, foothold->y,
                  map->area.low[1] + (foothold->row + 0.5) * map->cell};
}

static inline bool is_roofed(const GroundMap *map, uint32_t foothold) {
    return isfinite(map->footholds.items[foothold].ceiling);
}

// The footholds of a cell; none off the map.
typedef struct {
    uint32_t first, end;
} Pile;

static inline Pile ground_map_pile(const GroundMap *map, int column, int row) {
    if (column < 0 || row < 0 || column >= map->columns || row >= map->rows)
        return (Pile){0, 0};
    const uint32_t *first = map->firsts + (size_t)row * (size_t)map->columns + column;
    return (Pile){first[0], first[1]};
}
