#include "walk/nav/nav_grid.h"

#include "core/pick/ray.h"
#include "walk/nav/voxelizer.h"

bool is_static(const Level *level, Slot slot) {
    const Entity *entity = &level->scene.entities[slot];
    return (entity->speed <= 0 || !entity->selectable) && !entity->posed;
}

static bool has_static_entities(const Level *level) {
    for (Slot slot = 0; slot < level->scene.count; slot++)
        if (is_static(level, slot))
            return true;
    return false;
}

// With no floor and no static entity, units walk on an endless plane at the level's `ground_y`.
Area ground_area(const Level *level) {
    const double endless = 1e6;
    const Bounds *whole = &level->world_bounds;
    return has_static_entities(level)
               ? (Area){{whole->low[0], whole->low[2]}, {whole->high[0], whole->high[2]}}
               : (Area){{-endless, -endless}, {endless, endless}};
}

// Makes a nav cell of each span whose top is walkable. Returns false if memory runs out.
static bool list_nav_cells(NavGrid *grid, const Voxelizer *voxelizer) {
    size_t cells = (size_t)grid->columns * (size_t)grid->rows;
    if (!ARRAY_RESERVE(&grid->nav_cells, voxelizer->spans.count + 1) ||
        !BLOCK_RESIZE(grid->column_starts, cells + 1))
        return false;
    for (size_t cell = 0; cell < cells; cell++) {
        grid->column_starts[cell] = (uint32_t)grid->nav_cells.count;
        for (uint32_t number = voxelizer->lowest[cell]; number;
             number = voxelizer->spans.items[number - 1].above) {
            const Span *span = &voxelizer->spans.items[number - 1];
            if (span->rise >= 0)
                grid->nav_cells.items[grid->nav_cells.count++] =
                    (NavCell){span->high,
                              span->above ? voxelizer->spans.items[span->above - 1].low : INFINITY,
                              span->rise,
                              span->ground,
                              (uint16_t)(cell % (size_t)grid->columns),
                              (uint16_t)(cell / (size_t)grid->columns)};
        }
    }
    grid->column_starts[cells] = (uint32_t)grid->nav_cells.count;
    return true;
}

// Returns false if memory runs out.
static bool voxelize_level(Voxelizer *voxelizer, const Level *level) {
    bool has_floor = level->floor != NO_SLOT || !has_static_entities(level); // or the endless plane
    if (has_floor && !voxelizer_add_floor(voxelizer))
        return false;
    for (Slot slot = 0; slot < level->scene.count; slot++)
        if (slot != level->floor && is_static(level, slot) &&
            !voxelizer_add_entity(voxelizer, slot))
            return false;
    return true;
}

NavGrid *nav_grid_create(const Level *level, const Picker *picker, Area area, double cell) {
    NavGrid *grid = malloc(sizeof *grid);
    if (!grid)
        return NULL;
    *grid = (NavGrid){.references = 1,
                      .level = level,
                      .picker = picker,
                      .area = area,
                      .cell = cell,
                      .columns = (int)greater(ceil((area.high[0] - area.low[0]) / cell), 1),
                      .rows = (int)greater(ceil((area.high[1] - area.low[1]) / cell), 1)};
    ASSERT(grid->columns <= UINT16_MAX && grid->rows <= UINT16_MAX); // NavCell has 16 bits for each
    Voxelizer voxelizer = {
        grid, .lowest = calloc((size_t)grid->columns * (size_t)grid->rows, sizeof(uint32_t))};
    bool made =
        voxelizer.lowest && voxelize_level(&voxelizer, level) && list_nav_cells(grid, &voxelizer);
    free(voxelizer.lowest);
    ARRAY_FREE(&voxelizer.spans);
    if (made)
        return grid;
    nav_grid_release(grid);
    return NULL;
}

void nav_grid_release(NavGrid *grid) {
    ASSERT(!grid || grid->references > 0);
    if (!grid || --grid->references)
        return;
    free(grid->column_starts);
    ARRAY_FREE(&grid->nav_cells);
    free(grid);
}

double ground_height(const NavGrid *grid, uint32_t index, Vec3 place, Vec3 *normal) {
    const NavCell *nav_cell = &grid->nav_cells.items[index];
    const Level *level = grid->level;
    if (normal)
        *normal = (Vec3){0, 1, 0};
    if (nav_cell->ground == NO_SLOT)
        return level_height_at(level, place.x, place.z);
    if (nav_cell->rise == 0)
        return nav_cell->y;
    // On a slope, cast a short ray down through the heights that the surface can have here.
    double slack = 2 * (double)nav_cell->rise;
    Ray down = {{place.x, nav_cell->y + slack, place.z}, {0, -1, 0}, 2 * slack};
    Hit hit = pick_ray_on(grid->picker, nav_cell->ground, &down);
    if (hit.slot == NO_SLOT)
        return nav_cell->y;
    if (normal)
        *normal = hit_normal(&level->scene, hit, &down);
    return down.origin.y - hit.distance;
}

uint32_t nav_grid_find(const NavGrid *grid, Vec3 place) {
    NavColumn cells = nav_grid_column(grid, nav_grid_coordinate(grid, 0, place.x),
                                      nav_grid_coordinate(grid, 1, place.z));
    uint32_t best = NO_NAV_CELL;
    for (uint32_t i = cells.first; i < cells.end; i++)
        if (best == NO_NAV_CELL || fabs(grid->nav_cells.items[i].y - place.y) <
                                       fabs(grid->nav_cells.items[best].y - place.y))
            best = i;
    return best;
}
