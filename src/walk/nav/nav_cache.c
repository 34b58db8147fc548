#include "walk/nav/nav_cache.h"

// A unit is from 3 to 8 cells wide, as the map is large or small, unless that would be too many.
#define FEWEST_CELLS_ACROSS 3.0
#define MOST_CELLS_ACROSS 8.0
#define USUAL_SIDE 400.0
#define LARGEST_SIDE 1024.0
#define LONGEST_SIDE 32000.0

static Area shared_area(Area a, Area b) {
    for (int axis = 0; axis < 2; axis++) {
        a.low[axis] = clamp(a.low[axis], b.low[axis], b.high[axis]);
        a.high[axis] = clamp(a.high[axis], b.low[axis], b.high[axis]);
    }
    return a;
}

static bool holds(const Area *outer, const Area *inner) {
    return outer->low[0] <= inner->low[0] && outer->low[1] <= inner->low[1] &&
           outer->high[0] >= inner->high[0] && outer->high[1] >= inner->high[1];
}

static Area grown(Area area, double margin) {
    return (Area){{area.low[0] - margin, area.low[1] - margin},
                  {area.high[0] + margin, area.high[1] + margin}};
}

static double mean_side(const Area *area) {
    return sqrt((area->high[0] - area->low[0]) * (area->high[1] - area->low[1]));
}

static double longer_side(const Area *area) {
    return greater(area->high[0] - area->low[0], area->high[1] - area->low[1]);
}

// Of the largest map on which a unit is still two cells wide.
static double fine_side(double width) {
    return LARGEST_SIDE * width / 2;
}

static double detour_margin(const Area *wanted, double width) {
    return greater(longer_side(wanted), fine_side(width)) / 4;
}

// All of the ground, unless it is vast beside the units: then the part around the order.
static Area area_for(Area ground, Area wanted, double width) {
    return mean_side(&ground) <= fine_side(width)
               ? ground
               : shared_area(grown(wanted, detour_margin(&wanted, width)), ground);
}

bool atlas_cover(Atlas *atlas, const Level *level, const Picker *picker, Area wanted,
                 double width) {
    const double margin_in_widths = 16;
    Area ground = ground_area(level),
         needed = shared_area(grown(wanted, margin_in_widths * width), ground);
    Area area = area_for(ground, wanted, width);
    double side = mean_side(&area), longest = longer_side(&area);
    double cell =
        greater(clamp(side / USUAL_SIDE, width / MOST_CELLS_ACROSS, width / FEWEST_CELLS_ACROSS),
                greater(side / LARGEST_SIDE, longest / LONGEST_SIDE));
    if (atlas->map && holds(&atlas->map->area, &needed) && atlas->map->cell <= 1.6 * cell) {
        if (!atlas->is_stale)
            return true;
        // The same cells again, so that routes change only where the ground has.
        area = atlas->map->area;
        cell = atlas->map->cell;
    }
    atlas_free(atlas);
    atlas->map = ground_map_create(level, picker, area, cell);
    return atlas->map != NULL;
}

Area atlas_widened(Area wanted, double width, double times) {
    return grown(wanted, (times - 1) * detour_margin(&wanted, width));
}

bool atlas_is_whole(const Atlas *atlas) {
    Area ground = ground_area(atlas->map->level);
    return holds(&atlas->map->area, &ground);
}

Passage *atlas_passage(Atlas *atlas, float height, float step) {
    int place = 0;
    Passage **passages = atlas->passages;
    while (place + 1 < PASSAGES_KEPT && passages[place] &&
           (passages[place]->height != height || passages[place]->step != step))
        place++;
    Passage *found = passages[place];
    if (!found || found->height != height || found->step != step) {
        found = passage_create(atlas->map, height, step);
        if (!found)
            return NULL;
        passage_release(passages[place]);
    }
    for (; place > 0; place--)
        passages[place] = passages[place - 1];
    return passages[0] = found;
}

void atlas_free(Atlas *atlas) {
    for (int i = 0; i < PASSAGES_KEPT; i++)
        passage_release(atlas->passages[i]);
    ground_map_release(atlas->map);
    *atlas = (Atlas){0};
}
