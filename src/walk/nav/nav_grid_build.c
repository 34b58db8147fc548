// Makes a ground map from the floor and the still entities.
#include "walk/nav/voxelizer.h"

static bool has_still_entities(const Level *level) {
    for (Slot slot = 0; slot < level->scene.count; slot++)
        if (is_still(level, slot))
            return true;
    return false;
}

// With no floor and nothing still, units walk on the plane that they stand on.
Area ground_area(const Level *level) {
    const double endless = 1e6;
    const Bounds *whole = &level->whole;
    return has_still_entities(level)
               ? (Area){{whole->low[0], whole->low[2]}, {whole->high[0], whole->high[2]}}
               : (Area){{-endless, -endless}, {endless, endless}};
}

static bool list_footholds(GroundMap *map, const Solids *solids) {
    size_t cells = (size_t)map->columns * (size_t)map->rows;
    if (!ARRAY_RESERVE(&map->footholds, solids->list.count + 1) ||
        !BLOCK_RESIZE(map->firsts, cells + 1))
        return false;
    for (size_t cell = 0; cell < cells; cell++) {
        map->firsts[cell] = (uint32_t)map->footholds.count;
        for (uint32_t number = solids->lowest[cell]; number;
             number = solids->list.items[number - 1].above) {
            const Solid *solid = &solids->list.items[number - 1];
            if (solid->rise >= 0)
                map->footholds.items[map->footholds.count++] =
                    (Foothold){solid->high,
                               solid->above ? solids->list.items[solid->above - 1].low : INFINITY,
                               solid->rise,
                               solid->ground,
                               (uint16_t)(cell % (size_t)map->columns),
                               (uint16_t)(cell / (size_t)map->columns)};
        }
    }
    map->firsts[cells] = (uint32_t)map->footholds.count;
    return true;
}

GroundMap *ground_map_create(const Level *level, const Picker *picker, Area area, double cell) {
    GroundMap *map = malloc(sizeof *map);
    if (!map)
        return NULL;
    *map = (GroundMap){1,
                       level,
                       picker,
                       area,
                       cell,
                       .columns = (int)greater(ceil((area.high[0] - area.low[0]) / cell), 1),
                       .rows = (int)greater(ceil((area.high[1] - area.low[1]) / cell), 1)};
    Solids solids = {map,
                     .lowest = calloc((size_t)map->columns * (size_t)map->rows, sizeof(uint32_t))};
    bool made = solids.lowest && ((level->floor == NO_SLOT && has_still_entities(level)) ||
                                  solids_add_floor(&solids));
    for (Slot slot = 0; made && slot < level->scene.count; slot++)
        made = slot == level->floor || !is_still(level, slot) || solids_add_entity(&solids, slot);
    made = made && list_footholds(map, &solids);
    free(solids.lowest);
    ARRAY_FREE(&solids.list);
    if (made)
        return map;
    ground_map_release(map);
    return NULL;
}
