#include "walk/planner.h"

#include "core/base/sort.h"
#include "walk/cell_query.h"
#include "walk/stayers.h"

// Each size class costs a search.
enum { MAX_SIZE_CLASSES = 6 };
// Within a class, the largest width or height is at most this many times the smallest, unless that
// would make too many classes. Turn radii may differ by its square.
#define SIZE_CLASS_RATIO 1.25
// The highest step, as a share of a unit's height, with a little to spare for exactly a third.
#define MAX_STEP_SHARE 0.3337f

bool planner_reserve_bodies(Planner *planner, const Scene *scene) {
    if (!ARRAY_RESERVE(&planner->bodies, scene->count))
        return false;
    while (planner->bodies.count < scene->count)
        planner->bodies.items[planner->bodies.count++] = (Body){0};
    return true;
}

Body *planner_body_of(Planner *planner, const Level *level, Slot slot) {
    Body *body = &planner->bodies.items[slot];
    if (!body->is_measured)
        *body = body_measure(level, slot);
    return body;
}

// Gets a nav grid that covers the units and their slots, and starts the claims with the obstacles.
// `widening` is nav_cache_widened's `times`. Returns false if memory runs out.
static bool prepare_grids(Planner *planner, const Level *level, const Picker *picker,
                          double widening) {
    const OrderedUnit *units = planner->units.items;
    Area area = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    double width = INFINITY, turn_radii = 0;
    for (size_t i = 0; i < planner->units.count; i++) {
        area_add(&area, units[i].from);
        area_add(&area, units[i].formation_slot);
        // A long, thin unit counts as wider than it is, or it would call for a needlessly fine
        // grid.
        width =
            lesser(width, greater(2 * units[i].body->half_width, units[i].body->turn_radius / 2));
        turn_radii += units[i].body->turn_radius;
    }
    if (!nav_cache_cover(&planner->nav_cache, level, picker,
                         nav_cache_widened(area, width, widening), width) ||
        !proximity_grid_reset(&planner->claims, level->scene.count,
                              turn_radii / (double)planner->units.count))
        return false;
    for (size_t i = 0; i < planner->obstacles.count; i++)
        proximity_grid_put(&planner->claims, planner->obstacles.items[i].slot,
                           &planner->obstacles.items[i].footprint);
    return true;
}

// How many times `largest` can be divided by `ratio` and still exceed `size`. It fits in a byte.
static uint32_t size_rank(float size, float largest, double ratio) {
    uint32_t rank = 0;
    double least = largest / ratio;
    for (; size < least && rank < UINT8_MAX; rank++)
        least /= ratio;
    return rank;
}

// Sorts the units into `pairs`, with one key for each size class, and returns how many classes
// there are. The largest come first, since the fewest places fit them. `pairs` has room for twice
// the units.
static size_t sort_by_size(const Planner *planner, SortPair *pairs, double ratio) {
    size_t count = planner->units.count, size_classes = 1;
    float widest = 0, tallest = 0, longest = 0;
    for (size_t i = 0; i < count; i++) {
        const Body *body = planner->units.items[i].body;
        widest = MAX(widest, body->half_width);
        tallest = MAX(tallest, body->height);
        longest = MAX(longest, body->turn_radius);
    }
    for (uint32_t i = 0; i < count; i++) {
        const Body *body = planner->units.items[i].body;
        pairs[i] = (SortPair){size_rank(body->turn_radius, longest, ratio * ratio) << 16 |
                                  size_rank(body->half_width, widest, ratio) << 8 |
                                  size_rank(body->height, tallest, ratio),
                              i};
    }
    sort_pairs(pairs, pairs + count, count);
    for (size_t i = 1; i < count; i++)
        size_classes += pairs[i].key != pairs[i - 1].key;
    return size_classes;
}

// Rounds up to 8 significant bits, so that units of nearly one size share a cached clearance map.
static float rounded_size(float size) {
    const int bits = 8;
    const double tolerance = 0.01; // of the last bit, so that a rounding error does not round it up
    int exponent = 0;
    double scaled = frexp((double)size, &exponent) * (1 << bits);
    return (float)ldexp(ceil(scaled - tolerance), exponent - bits);
}

ClearanceMap *planner_clearance_map(Planner *planner, float tallest, float shortest) {
    return nav_cache_clearance_map(&planner->nav_cache, rounded_size(tallest),
                                   MAX_STEP_SHARE * rounded_size(shortest));
}

// A world-space length as a clearance, in tenths of a cell.
static uint16_t in_tenths(double length, const NavGrid *grid) {
    return (uint16_t)clamp(STRAIGHT_STEP * length / grid->cell, 1, UINT16_MAX - 1);
}

// Readies the search for the worst case of each dimension in the class, and sets the class's
// `turn_radius`. Returns false if memory runs out.
static bool prepare_search(Planner *planner, SizeClass *size_class, const PlanMethod *method) {
    float widest = 0, tallest = 0, shortest = INFINITY;
    for (size_t i = 0; i < size_class->count; i++) {
        const Body *body = size_class->units[i]->body;
        widest = MAX(widest, body->half_width);
        tallest = MAX(tallest, body->height);
        shortest = MIN(shortest, body->height);
        size_class->turn_radius = greater(size_class->turn_radius, body->turn_radius);
    }
    const NavGrid *grid = planner->nav_cache.grid;
    ClearanceMap *clearance_map = planner_clearance_map(planner, tallest, shortest);
    ClearanceNeed need = {in_tenths(widest - method->squeeze_cells * grid->cell, grid),
                          in_tenths(size_class->turn_radius + grid->cell / 2, grid)};
    if (!clearance_map || !path_search_prepare(&planner->search, clearance_map, need))
        return false;
    planner->search.tuning = method->tuning;
    for (const Obstacle *other = planner->obstacles.items;
         other < planner->obstacles.items + planner->obstacles.count; other++)
        if (other->is_standing)
            path_search_add_standing(&planner->search, &other->footprint, widest, other->is_ally);
    return true;
}

static bool plan_size_class(Planner *planner, OrderedUnit **units, size_t count,
                            const PlanMethod *method) {
    SizeClass size_class = {.placer = {.search = &planner->search, .claims = &planner->claims},
                            .units = units,
                            .count = count};
    if (!prepare_search(planner, &size_class, method))
        return false;
    // Units with nowhere to start drop out.
    size_class.count = 0;
    for (size_t i = 0; i < count; i++) {
        units[i]->start =
            cell_query_start(&planner->search, units[i]->from, size_class.turn_radius);
        if (units[i]->start != NO_NAV_CELL)
            units[size_class.count++] = units[i];
    }
    bool planned = method->plan_size_class(method->context, &size_class);
    planner->is_cut_off |= size_class.is_cut_off;
    return planned;
}

static bool plan_size_classes(Planner *planner, const PlanMethod *method) {
    size_t count = planner->units.count;
    SortPair *pairs = NULL;
    OrderedUnit **sorted = NULL;
    bool planned = BLOCK_RESIZE(pairs, 2 * count) && BLOCK_RESIZE(sorted, count);
    planner->is_cut_off = false;
    for (OrderedUnit *unit = planner->units.items; unit < planner->units.items + count; unit++) {
        flow_field_release(unit->flow_field);
        unit->flow_field = NULL;
        unit->nav_cell = NO_NAV_CELL;
        unit->file = 0;
    }
    double ratio = SIZE_CLASS_RATIO;
    while (planned && sort_by_size(planner, pairs, ratio) > MAX_SIZE_CLASSES)
        ratio *= ratio;
    for (size_t first = 0, end = 0; planned && first < count; first = end) {
        for (; end < count && pairs[end].key == pairs[first].key; end++)
            sorted[end] = &planner->units.items[pairs[end].item];
        planned = plan_size_class(planner, sorted + first, end - first, method);
    }
    if (planned)
        stayers_cancel_overlapping(&planner->claims, planner->units.items, count, sorted);
    free(pairs);
    free(sorted);
    return planned;
}

bool planner_plan(Planner *planner, const Level *level, const Picker *picker,
                  const PlanMethod *method) {
    ASSERT(planner->units.count > 0);
    // If a partial grid cuts units off, try wider ones. A wider grid is coarser, so if none of them
    // has a way round, go back to the first.
    static const double widenings[] = {1, 3, 9, 1};
    for (size_t i = 0; i < COUNT_OF(widenings); i++) {
        if (!method->lay_out(method->context) ||
            !prepare_grids(planner, level, picker, widenings[i]) ||
            !plan_size_classes(planner, method))
            return false;
        if (!planner->is_cut_off || nav_cache_is_whole(&planner->nav_cache))
            break;
    }
    return true;
}

void planner_free(Planner *planner) {
    ARRAY_FREE(&planner->bodies);
    nav_cache_free(&planner->nav_cache);
    path_search_free(&planner->search);
    proximity_grid_free(&planner->claims);
    ARRAY_FREE(&planner->units);
    ARRAY_FREE(&planner->obstacles);
}
