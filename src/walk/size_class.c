#include "walk/size_class.h"

#include "core/base/sort.h"
#include "walk/cell_query.h"

// Units in more pens than this, each cut off from the others, stay where they are.
enum { MAX_ISLANDS = 512 };
// A way that is this much longer than a straight one arrives from some other side.
#define BENT_ROUTE_RATIO 1.15

typedef struct {
    SizeClass *size_class;
    PathSearch *search;
    const NavGrid *grid;
    Vec3 center, shift; // of the formation: where it is, and from where it was wished
    double spread;
    size_t spread_count; // of the footholds reached, those within that
    bool is_ragged;      // some did not get their wish
} GroupMove;

static bool search_from(GroupMove *move, uint32_t goal) {
    const SizeClass *size_class = move->size_class;
    uint32_t *starts = NULL;
    bool searched =
        BLOCK_RESIZE(starts, size_class->count) && path_search_start(move->search, goal) &&
        path_search_flood(
            move->search,
            (uint32_t)lesser(STRAIGHT_STEP * move->spread / move->grid->cell, INT32_MAX));
    move->spread_count = move->search->reached.count;
    for (size_t i = 0; searched && i < size_class->count; i++)
        starts[i] = size_class->units[i]->start;
    searched = searched && path_search_reach(move->search, starts, size_class->count);
    free(starts);
    return searched;
}

// Moves those that the search has reached to the end of the list, and counts them.
static size_t gather_reached(const SizeClass *size_class) {
    size_t end = size_class->count;
    for (size_t i = size_class->count; i-- > 0;) {
        OrderedUnit *unit = size_class->units[i];
        if (path_search_has_reached(size_class->placer.search, unit->start)) {
            size_class->units[i] = size_class->units[--end];
            size_class->units[end] = unit;
        }
    }
    return size_class->count - end;
}

// Returns whether all have a place.
static bool fill_nearest(GroupMove *move, OrderedUnit **units, size_t count) {
    size_t next = 0;
    for (size_t i = 0; i < count; i++) {
        move->is_ragged |= units[i]->nav_cell == NO_NAV_CELL;
        if (units[i]->nav_cell == NO_NAV_CELL &&
            !claims_try_nearest(&move->size_class->placer, units[i], &next, move->spread_count))
            return false;
    }
    return true;
}

static Vec3 approach_of(const GroupMove *move, const FlowField *flow_field, uint32_t start) {
    uint32_t at = start;
    while (flow_field_next(flow_field, at) != NO_NAV_CELL &&
           move->search->costs.items[at] * move->grid->cell > STRAIGHT_STEP * move->spread)
        at = flow_field_next(flow_field, at);
    return vec3_unit(horizontal_offset(nav_grid_position(move->grid, at), move->center));
}

typedef struct {
    Vec3 place;
    uint32_t nav_cell;
} Place;

// The first to arrive go furthest in, so that nobody has to pass those that stand already. Only
// units of the first one's size change places.
static bool reassign_places(const GroupMove *move, OrderedUnit **units, size_t count,
                            Vec3 approach) {
    SortPair *pairs = NULL;
    Place *places = NULL;
    bool has_memory = BLOCK_RESIZE(pairs, 3 * count) && BLOCK_RESIZE(places, count);
    size_t alike = 0;
    for (uint32_t i = 0; has_memory && i < count; i++) {
        const OrderedUnit *unit = units[i];
        if (unit->nav_cell == NO_NAV_CELL || unit->is_wedged ||
            fabsf(unit->body->turn_radius / units[0]->body->turn_radius - 1) > 1e-4f)
            continue;
        places[i] = (Place){unit->place, unit->nav_cell};
        pairs[alike] = (SortPair){move->search->costs.items[unit->start], i};
        pairs[count + alike++] = (SortPair){
            sort_key((float)-vec3_dot(vec3_sub(unit->place, move->center), approach)), i};
    }
    if (alike) {
        sort_pairs(pairs, pairs + 2 * count, alike);
        sort_pairs(pairs + count, pairs + 2 * count, alike);
    }
    for (size_t i = 0; i < alike; i++) {
        const Place *place = &places[pairs[count + i].item];
        claims_assign(&move->size_class->placer, units[pairs[i].item], place->nav_cell,
                      place->place);
    }
    free(pairs);
    free(places);
    return has_memory;
}

static bool give_routes(const GroupMove *move, OrderedUnit **units, size_t count) {
    FlowField *flow_field = path_search_make_flow_field(move->search, move->spread);
    if (!flow_field)
        return false;
    uint32_t middle = units[count / 2]->start;
    bool is_bent =
        move->search->costs.items[middle] * move->grid->cell >
        BENT_ROUTE_RATIO * STRAIGHT_STEP *
                horizontal_distance(nav_grid_position(move->grid, middle), move->center) +
            STRAIGHT_STEP * move->size_class->turn_radius;
    Vec3 approach = is_bent ? approach_of(move, flow_field, middle) : units[0]->facing;
    bool reassigns = (is_bent || move->is_ragged) && !move->size_class->keeps_places &&
                     vec3_length(approach) > 0;
    bool has_memory = !reassigns || reassign_places(move, units, count, approach);
    for (size_t i = 0; has_memory && i < count; i++) {
        units[i]->flow_field = units[i]->nav_cell == NO_NAV_CELL ? NULL : flow_field;
        flow_field->references += units[i]->flow_field != NULL;
        units[i]->facing = reassigns && !units[i]->is_wedged ? approach : units[i]->facing;
        const uint32_t *costs = move->search->costs.items;
        if (units[i]->flow_field)
            units[i]->length =
                (float)(((double)costs[units[i]->start] + costs[units[i]->nav_cell]) *
                        move->grid->cell / STRAIGHT_STEP);
    }
    flow_field_release(flow_field);
    return has_memory;
}

static GroupMove begin_move(SizeClass *size_class, Vec3 goal, uint32_t nav_cell) {
    PathSearch *search = size_class->placer.search;
    const NavGrid *grid = search->clearance_map->grid;
    GroupMove move = {size_class, search, grid, .center = nav_grid_position(grid, nav_cell)};
    if (horizontal_distance(move.center, goal) > grid->cell && !size_class->keeps_places)
        move.shift = horizontal_offset(goal, move.center);
    for (size_t i = 0; i < size_class->count; i++)
        move.spread =
            greater(move.spread,
                    horizontal_distance(
                        move.center, vec3_add(size_class->units[i]->formation_slot, move.shift)));
    move.spread = 1.15 * move.spread + 2 * (size_class->turn_radius + grid->cell);
    return move;
}

// Takes out of the troop those that can reach the foothold.
static bool send_to(SizeClass *size_class, Vec3 goal, uint32_t nav_cell) {
    const double growth = 1.6;
    GroupMove move = begin_move(size_class, goal, nav_cell);
    if (!search_from(&move, nav_cell))
        return false;
    size_t count = gather_reached(size_class);
    OrderedUnit **units = size_class->units + size_class->count - count;
    for (size_t i = 0; i < count; i++)
        claims_try_formation_slot(&size_class->placer, units[i], move.shift);
    while (!fill_nearest(&move, units, count) &&
           (move.search->heap.count || move.spread_count < move.search->reached.count)) {
        move.spread *= growth;
        if (!search_from(&move, nav_cell))
            return false;
    }
    size_class->count -= count;
    return !count || give_routes(&move, units, count);
}

// If all that the search has reached has a roof, its units were put inside something. They start
// outside instead. Returns whether there are any.
static bool move_starts_outside(const SizeClass *size_class) {
    const PathSearch *search = size_class->placer.search;
    bool has_any = false;
    for (size_t i = 0; i < search->reached.count; i++)
        if (!is_roofed(search->clearance_map->grid, search->reached.items[i]))
            return false;
    for (size_t i = 0; i < size_class->count; i++) {
        OrderedUnit *unit = size_class->units[i];
        uint32_t outside = path_search_has_reached(search, unit->start)
                               ? cell_query_way_out(search, unit->from, size_class->turn_radius)
                               : NO_NAV_CELL;
        has_any |= outside != NO_NAV_CELL;
        unit->start = outside == NO_NAV_CELL ? unit->start : outside;
    }
    return has_any;
}

// Of all the map, or only of what the search has reached.
static uint32_t goal_cell_for(const SizeClass *size_class, Vec3 goal, bool is_anywhere) {
    const PathSearch *search = size_class->placer.search;
    uint32_t under = cell_query_wedged_at(search, size_class->units[0], goal);
    if (under != NO_NAV_CELL && (is_anywhere || path_search_has_reached(search, under)))
        return under;
    return is_anywhere ? cell_query_nearest_anywhere(search, goal, size_class->turn_radius)
                       : cell_query_nearest_reached(search, goal, size_class->turn_radius);
}

bool size_class_send(SizeClass *size_class, Vec3 goal) {
    PathSearch *search = size_class->placer.search;
    uint32_t nav_cell = size_class->count ? goal_cell_for(size_class, goal, true) : NO_NAV_CELL;
    if (nav_cell == NO_NAV_CELL)
        return true;
    if (!send_to(size_class, goal, nav_cell))
        return false;
    bool is_goal_open = size_class->count && path_search_is_at_edge(search);
    for (int islands = 0; size_class->count && islands < MAX_ISLANDS; islands++) {
        if (!path_search_start(search, size_class->units[0]->start) ||
            !path_search_flood(search, UINT32_MAX))
            return false;
        if (move_starts_outside(size_class))
            continue;
        size_class->is_cut_off |= is_goal_open && path_search_is_at_edge(search);
        nav_cell = goal_cell_for(size_class, goal, false);
        if (nav_cell == NO_NAV_CELL)
            size_class->count -= gather_reached(size_class);
        else if (!send_to(size_class, goal, nav_cell))
            return false;
    }
    return true;
}

bool size_class_halt(SizeClass *size_class) {
    FlowField *flow_field = path_search_make_flow_field(size_class->placer.search, 0);
    if (!flow_field)
        return false;
    size_t left = 0;
    Vec3 center = {0, 0, 0};
    for (size_t i = 0; i < size_class->count; i++) {
        OrderedUnit *unit = size_class->units[i];
        if (claims_try_here(&size_class->placer, unit)) {
            unit->flow_field = flow_field;
            flow_field->references++;
        } else {
            size_class->units[left++] = unit;
            center = vec3_add(center, unit->from);
        }
    }
    flow_field_release(flow_field);
    // Those in a crush go to the nearest free ground.
    size_class->count = left;
    return size_class_send(size_class, vec3_scale(center, 1.0 / (double)MAX(left, 1)));
}
