// The ground's map and its passages, made on first need and then kept. Zeroed, it has none.
#pragma once

#include "walk/nav/clearance_map.h"

enum { CLEARANCE_MAPS_KEPT = 6 };

typedef struct {
    NavGrid *grid;
    ClearanceMap *clearance_maps[CLEARANCE_MAPS_KEPT]; // the last used first
    bool is_stale; // a part of the ground has moved since the map was made; for its owner to set
} NavCache;

// For an order over `wanted`, to units of which the narrowest is that wide. Fails only for want of
// memory.
bool nav_cache_cover(NavCache *nav_cache, const Level *level, const Picker *picker, Area wanted,
                     double width);
// Lent. NULL when memory runs out.
ClearanceMap *nav_cache_clearance_map(NavCache *nav_cache, float height, float step);
void nav_cache_free(NavCache *nav_cache);

static inline void area_add(Area *area, Vec3 place) {
    *area = (Area){{lesser(area->low[0], place.x), lesser(area->low[1], place.z)},
                   {greater(area->high[0], place.x), greater(area->high[1], place.z)}};
}
// With room for a way round that is `times` as long as the map would allow for.
Area nav_cache_widened(Area wanted, double width, double times);
// Whether the map has all of the ground.
bool nav_cache_is_whole(const NavCache *nav_cache);
