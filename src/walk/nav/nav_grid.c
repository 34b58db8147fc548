#include "walk/nav/nav_grid.h"

#include "core/pick/ray.h"

bool is_still(const Level *level, Slot slot) {
    const Entity *entity = &level->scene.entities[slot];
    return (entity->speed <= 0 || !entity->selectable) && !entity->posed;
}

void ground_map_release(GroundMap *map) {
    if (!map || --map->references)
        return;
    free(map->firsts);
    ARRAY_FREE(&map->footholds);
    free(map);
}

double ground_height(const GroundMap *map, uint32_t index, Vec3 place, Vec3 *normal) {
    const Foothold *foothold = &map->footholds.items[index];
    const Level *level = map->level;
    if (normal)
        *normal = (Vec3){0, 1, 0};
    if (foothold->ground == NO_SLOT)
        return level_height_at(level, place.x, place.z);
    if (foothold->rise == 0)
        return foothold->y;
    double slack = 2 * (double)foothold->rise;
    Ray down = {{place.x, foothold->y + slack, place.z}, {0, -1, 0}, 2 * slack};
    Hit hit = pick_ray_on(map->picker, foothold->ground, &down);
    if (hit.slot == NO_SLOT)
        return foothold->y;
    if (normal)
        *normal = hit_normal(&level->scene, hit, &down);
    return down.origin.y - hit.distance;
}

uint32_t ground_map_find(const GroundMap *map, Vec3 place) {
    Pile pile =
        ground_map_pile(map, ground_map_cell(map, 0, place.x), ground_map_cell(map, 1, place.z));
    uint32_t best = NO_FOOTHOLD;
    for (uint32_t i = pile.first; i < pile.end; i++)
        if (best == NO_FOOTHOLD || fabs(map->footholds.items[i].y - place.y) <
                                       fabs(map->footholds.items[best].y - place.y))
            best = i;
    return best;
}
