#include "walk/nav/nav_cache.h"

// A unit is from 3 to 8 cells wide, whichever brings the grid nearest to USUAL_SIDE.
#define MIN_CELLS_ACROSS 3.0
#define MAX_CELLS_ACROSS 8.0
// A grid's sides, in cells. The two limits come first, and make cells coarser if they must.
#define USUAL_SIDE 400.0
#define MAX_MEAN_SIDE 1024.0
#define MAX_LONGER_SIDE 32000.0
// A cached grid will do while its cells are at most this many times as large as a new one's.
#define MAX_COARSENESS 1.6

static Area intersection(Area a, Area b) {
    for (int axis = 0; axis < 2; axis++) {
        a.low[axis] = clamp(a.low[axis], b.low[axis], b.high[axis]);
        a.high[axis] = clamp(a.high[axis], b.low[axis], b.high[axis]);
    }
    return a;
}

static bool contains(const Area *outer, const Area *inner) {
    return outer->low[0] <= inner->low[0] && outer->low[1] <= inner->low[1] &&
           outer->high[0] >= inner->high[0] && outer->high[1] >= inner->high[1];
}

static Area grown(Area area, double margin) {
    return (Area){{area.low[0] - margin, area.low[1] - margin},
                  {area.high[0] + margin, area.high[1] + margin}};
}

// The side of a square of the same area.
static double mean_side(const Area *area) {
    return sqrt((area->high[0] - area->low[0]) * (area->high[1] - area->low[1]));
}

static double longer_side(const Area *area) {
    return greater(area->high[0] - area->low[0], area->high[1] - area->low[1]);
}

// The world-space side of the largest grid on which a unit is still two cells wide.
static double fine_side(double width) {
    return MAX_MEAN_SIDE * width / 2;
}

// How far a partial grid reaches beyond the order's own area.
static double detour_margin(const Area *wanted, double width) {
    return greater(longer_side(wanted), fine_side(width)) / 4;
}

// All of the ground, unless it is vast beside the units: then the part around the order.
static Area area_for(Area ground, Area wanted, double width) {
    return mean_side(&ground) <= fine_side(width)
               ? ground
               : intersection(grown(wanted, detour_margin(&wanted, width)), ground);
}

bool nav_cache_cover(NavCache *nav_cache, const Level *level, const Picker *picker, Area wanted,
                     double width) {
    const double margin_in_widths = 16;
    Area ground = ground_area(level),
         needed = intersection(grown(wanted, margin_in_widths * width), ground);
    Area area = area_for(ground, wanted, width);
    double side = mean_side(&area), longest = longer_side(&area);
    double cell =
        greater(clamp(side / USUAL_SIDE, width / MAX_CELLS_ACROSS, width / MIN_CELLS_ACROSS),
                greater(side / MAX_MEAN_SIDE, longest / MAX_LONGER_SIDE));
    const NavGrid *cached = nav_cache->grid;
    if (cached && contains(&cached->area, &needed) && cached->cell <= MAX_COARSENESS * cell) {
        if (!nav_cache->is_stale)
            return true;
        // The same cells again, so that routes change only where the ground has.
        area = cached->area;
        cell = cached->cell;
    }
    nav_cache_free(nav_cache);
    nav_cache->grid = nav_grid_create(level, picker, area, cell);
    return nav_cache->grid != NULL;
}

Area nav_cache_widened(Area wanted, double width, double times) {
    return grown(wanted, (times - 1) * detour_margin(&wanted, width));
}

bool nav_cache_is_whole(const NavCache *nav_cache) {
    Area ground = ground_area(nav_cache->grid->level);
    return contains(&nav_cache->grid->area, &ground);
}

ClearanceMap *nav_cache_clearance_map(NavCache *nav_cache, float height, float step) {
    ASSERT(nav_cache->grid);
    // Stops at the match, or else at the entry to replace: an empty one, or the least recently
    // used.
    int index = 0;
    ClearanceMap **clearance_maps = nav_cache->clearance_maps;
    while (index + 1 < CLEARANCE_MAPS_KEPT && clearance_maps[index] &&
           (clearance_maps[index]->height != height || clearance_maps[index]->step != step))
        index++;
    ClearanceMap *found = clearance_maps[index];
    if (!found || found->height != height || found->step != step) {
        found = clearance_map_create(nav_cache->grid, height, step);
        if (!found)
            return NULL;
        clearance_map_release(clearance_maps[index]);
    }
    for (; index > 0; index--)
        clearance_maps[index] = clearance_maps[index - 1];
    return clearance_maps[0] = found;
}

void nav_cache_free(NavCache *nav_cache) {
    for (int i = 0; i < CLEARANCE_MAPS_KEPT; i++)
        clearance_map_release(nav_cache->clearance_maps[i]);
    nav_grid_release(nav_cache->grid);
    *nav_cache = (NavCache){0};
}
