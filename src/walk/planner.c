#include "walk/planner.h"

#include "core/base/sort.h"
#include "walk/cell_query.h"
#include "walk/formation.h"
#include "walk/size_class.h"
#include "walk/stayers.h"

enum { MAX_SIZE_CLASSES = 6 };
// Within one troop, the largest is at most this many times the smallest, unless that makes too
// many.
#define SIZE_CLASS_RATIO 1.25
// So that a late one can slip between those that stand.
#define SPACING_FACTOR 1.1f
// Of a unit's height, with a little to spare for a step of just a third.
#define MAX_STEP_SHARE 0.3337f

static bool assign_formation_slots(Planner *planner, const Scene *scene, const Order *order) {
    size_t count = planner->units.count;
    OrderedUnit *units = planner->units.items;
    Slot *slots = NULL;
    float *turn_radii = NULL;
    Vec3 *places = NULL, ahead = {0, 0, 1};
    bool made = BLOCK_RESIZE(slots, count) && BLOCK_RESIZE(turn_radii, count) &&
                BLOCK_RESIZE(places, count);
    for (size_t i = 0; made && i < count; i++) {
        slots[i] = units[i].slot;
        turn_radii[i] = SPACING_FACTOR * units[i].body->turn_radius;
        places[i] = units[i].from;
    }
    if (made && order->type != ORDER_HALT)
        made =
            order->type == ORDER_LINE
                ? formation_plan_line(scene, slots, turn_radii, count, order->ends, places, &ahead)
                : formation_plan(scene, slots, turn_radii, count, order->ends[0], places, &ahead);
    for (size_t i = 0; made && i < count; i++) {
        units[i].formation_slot = places[i];
        units[i].facing = order->type == ORDER_HALT ? units[i].body->ahead : ahead;
        units[i].nav_cell = NO_NAV_CELL;
    }
    free(slots);
    free(turn_radii);
    free(places);
    return made;
}

static bool prepare_grids(Planner *planner, const Level *level, const Picker *picker,
                          double widening) {
    const OrderedUnit *units = planner->units.items;
    Area area = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    double width = INFINITY, turn_radii = 0;
    for (size_t i = 0; i < planner->units.count; i++) {
        area_add(&area, units[i].from);
        area_add(&area, units[i].formation_slot);
        // A plank that walks edge first needs no finer a map than a stout unit does.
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

static uint32_t size_rank(float size, float largest, double ratio) {
    uint32_t rank = 0;
    double least = largest / ratio;
    for (; size < least && rank < UINT8_MAX; rank++)
        least /= ratio;
    return rank;
}

// The largest first, since they have the fewest places. Returns how many troops there are.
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

// Up to 8 binary figures, so that like units find the same passage again.
static float rounded_size(float size) {
    int exponent = 0;
    double scaled = frexp((double)size, &exponent) * 256;
    return (float)ldexp(ceil(scaled - 0.01), exponent - 8);
}

static uint16_t in_tenths(double length, const NavGrid *grid) {
    return (uint16_t)clamp(STRAIGHT_STEP * length / grid->cell, 1, UINT16_MAX - 1);
}

static bool prepare_search(Planner *planner, SizeClass *size_class) {
    float widest = 0, tallest = 0, shortest = INFINITY;
    for (size_t i = 0; i < size_class->count; i++) {
        const Body *body = size_class->units[i]->body;
        widest = MAX(widest, body->half_width);
        tallest = MAX(tallest, body->height);
        shortest = MIN(shortest, body->height);
        size_class->turn_radius = greater(size_class->turn_radius, body->turn_radius);
    }
    const NavGrid *grid = planner->nav_cache.grid;
    ClearanceMap *clearance_map = nav_cache_clearance_map(
        &planner->nav_cache, rounded_size(tallest), MAX_STEP_SHARE * rounded_size(shortest));
    // The map's edges lie up to a cell outside the true ones.
    ClearanceNeed need = {in_tenths(widest - grid->cell / 4, grid),
                          in_tenths(size_class->turn_radius + grid->cell / 2, grid)};
    if (!clearance_map || !path_search_prepare(&planner->search, clearance_map, need))
        return false;
    for (const Obstacle *other = planner->obstacles.items;
         other < planner->obstacles.items + planner->obstacles.count; other++)
        if (other->is_standing)
            path_search_add_standing(&planner->search, &other->footprint, widest, other->is_ally);
    return true;
}

static bool plan_size_class(Planner *planner, OrderedUnit **units, size_t count,
                            const Order *order) {
    SizeClass size_class = {
        {&planner->search, &planner->claims}, units, count, 0, order->type == ORDER_LINE, false};
    if (!prepare_search(planner, &size_class))
        return false;
    size_class.count = 0;
    for (size_t i = 0; i < count; i++) {
        units[i]->start =
            cell_query_start(&planner->search, units[i]->from, size_class.turn_radius);
        if (units[i]->start != NO_NAV_CELL)
            units[size_class.count++] = units[i];
    }
    bool planned = order->type == ORDER_HALT ? size_class_halt(&size_class)
                                             : size_class_send(&size_class, order_goal(order));
    planner->is_cut_off |= size_class.is_cut_off;
    return planned;
}

static bool plan_size_classes(Planner *planner, const Order *order) {
    size_t count = planner->units.count;
    SortPair *pairs = NULL;
    OrderedUnit **sorted = NULL;
    bool planned = BLOCK_RESIZE(pairs, 2 * count) && BLOCK_RESIZE(sorted, count);
    planner->is_cut_off = false;
    for (OrderedUnit *unit = planner->units.items; unit < planner->units.items + count; unit++) {
        flow_field_release(unit->flow_field);
        unit->flow_field = NULL;
    }
    double ratio = SIZE_CLASS_RATIO;
    while (planned && sort_by_size(planner, pairs, ratio) > MAX_SIZE_CLASSES)
        ratio *= ratio;
    for (size_t first = 0, end = 0; planned && first < count; first = end) {
        for (; end < count && pairs[end].key == pairs[first].key; end++)
            sorted[end] = &planner->units.items[pairs[end].item];
        planned = plan_size_class(planner, sorted + first, end - first, order);
    }
    if (planned)
        stayers_cancel_overlapping(&planner->claims, planner->units.items, count, sorted);
    free(pairs);
    free(sorted);
    return planned;
}

bool planner_plan(Planner *planner, const Level *level, const Picker *picker, const Order *order) {
    // A wider map is coarser, so if none has a way round, the first is the best.
    static const double widenings[] = {1, 3, 9, 1};
    for (size_t i = 0; i < COUNT_OF(widenings); i++) {
        if (!assign_formation_slots(planner, &level->scene, order) ||
            !prepare_grids(planner, level, picker, widenings[i]) ||
            !plan_size_classes(planner, order))
            return false;
        if (!planner->is_cut_off || nav_cache_is_whole(&planner->nav_cache))
            break;
    }
    return true;
}

void planner_free(Planner *planner) {
    nav_cache_free(&planner->nav_cache);
    path_search_free(&planner->search);
    proximity_grid_free(&planner->claims);
    ARRAY_FREE(&planner->units);
    ARRAY_FREE(&planner->obstacles);
}
