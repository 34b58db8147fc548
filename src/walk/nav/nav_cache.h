// Keeps the NavGrid and its clearance maps from one order to the next, and chooses the grid's area
// and cell size. Each is built when it is first needed. A zeroed NavCache is empty. Widths and
// heights are world-space distances.
#pragma once

#include "walk/nav/clearance_map.h"

enum { CLEARANCE_MAPS_KEPT = 6 };

typedef struct {
    NavGrid *grid; // one reference, or NULL
    // One reference each. The most recently used comes first.
    ClearanceMap *clearance_maps[CLEARANCE_MAPS_KEPT];
    bool is_stale; // the owner sets this when a static entity has moved, to have the grid rebuilt
} NavCache;

// Makes sure that `grid` covers the ground within `wanted`, finely enough for units whose narrowest
// has that `width`. Returns false if memory runs out, and leaves the cache empty.
bool nav_cache_cover(NavCache *nav_cache, const Level *level, const Picker *picker, Area wanted,
                     double width);
// The grid's clearance map for units of that height and step. The cache keeps the reference, and a
// later call may drop it. Returns NULL if memory runs out.
ClearanceMap *nav_cache_clearance_map(NavCache *nav_cache, float height, float step);
void nav_cache_free(NavCache *nav_cache);

// Grows an area to include `place`.
static inline void area_add(Area *area, Vec3 place) {
    *area = (Area){{lesser(area->low[0], place.x), lesser(area->low[1], place.z)},
                   {greater(area->high[0], place.x), greater(area->high[1], place.z)}};
}

// Grows `wanted` so that a grid covering it has room for detours about `times` as wide as usual.
Area nav_cache_widened(Area wanted, double width, double times);
// Whether the grid covers all of the level's ground.
bool nav_cache_is_whole(const NavCache *nav_cache);
