#include "walk/nav/nav_grid.h"

#include "core/pick/ray.h"

bool is_static(const Level *level, Slot slot) {
    const Entity *entity = &level->scene.entities[slot];
    return (entity->speed <= 0 || !entity->selectable) && !entity->posed;
}

void nav_grid_release(NavGrid *grid) {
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
