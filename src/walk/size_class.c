#include "walk/size_class.h"

#include "core/base/sort.h"

// Units in more pens than this, each cut off from the others, stay where they are.
enum { MAX_PENS = 512 };
// A way that is this much longer than a straight one arrives from some other side.
#define BENT 1.15

typedef struct {
    SizeClass *size_class;
    PathSearch *search;
    const NavGrid *grid;
    Vec3 center, shift; // of the formation: where it is, and from where it was wished
    double spread;
    size_t spread_count; // of the footholds reached, those within that
    bool is_ragged;      // some did not get their wish
} Sending;

static bool path_search_from(Sending *sending, uint32_t goal) {
    const SizeClass *size_class = sending->size_class;
    uint32_t *starts = NULL;
    bool searched =
        BLOCK_RESIZE(starts, size_class->count) && path_search_start(sending->search, goal) &&
        path_search_spread(
            sending->search,
            (uint32_t)lesser(STRAIGHT * sending->spread / sending->grid->cell, INT32_MAX));
    sending->spread_count = sending->search->reached.count;
    for (size_t i = 0; searched && i < size_class->count; i++)
        starts[i] = size_class->units[i]->start;
    searched = searched && path_search_reach(sending->search, starts, size_class->count);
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
static bool fill_nearest(Sending *sending, OrderedUnit **units, size_t count) {
    size_t next = 0;
    for (size_t i = 0; i < count; i++) {
        sending->is_ragged |= units[i]->nav_cell == NO_NAV_CELL;
        if (units[i]->nav_cell == NO_NAV_CELL &&
            !placing_try_nearest(&sending->size_class->placer, units[i], &next,
                                 sending->spread_count))
            return false;
    }
    return true;
}

static Vec3 approach_of(const Sending *sending, const FlowField *flow_field, uint32_t start) {
    uint32_t at = start;
    while (flow_field_next(flow_field, at) != NO_NAV_CELL &&
           sending->search->costs.items[at] * sending->grid->cell > STRAIGHT * sending->spread)
        at = flow_field_next(flow_field, at);
    return vec3_unit(horizontal_offset(nav_grid_position(sending->grid, at), sending->center));
}

typedef struct {
    Vec3 place;
    uint32_t nav_cell;
} Berth;

// The first to arrive go furthest in, so that nobody has to pass those that stand already. Only
// units of the first one's size change places.
static bool deal_places(const Sending *sending, OrderedUnit **units, size_t count, Vec3 approach) {
    SortPair *pairs = NULL;
    Berth *berths = NULL;
    bool has_room = BLOCK_RESIZE(pairs, 3 * count) && BLOCK_RESIZE(berths, count);
    size_t alike = 0;
    for (uint32_t i = 0; has_room && i < count; i++) {
        const OrderedUnit *unit = units[i];
        if (unit->nav_cell == NO_NAV_CELL || unit->is_wedged ||
            fabsf(unit->body->reach / units[0]->body->reach - 1) > 1e-4f)
            continue;
        berths[i] = (Berth){unit->place, unit->nav_cell};
        pairs[alike] = (SortPair){sending->search->costs.items[unit->start], i};
        pairs[count + alike++] = (SortPair){
            sort_key((float)-vec3_dot(vec3_sub(unit->place, sending->center), approach)), i};
    }
    if (alike) {
        sort_pairs(pairs, pairs + 2 * count, alike);
        sort_pairs(pairs + count, pairs + 2 * count, alike);
    }
    for (size_t i = 0; i < alike; i++) {
        const Berth *berth = &berths[pairs[count + i].item];
        placing_settle(&sending->size_class->placer, units[pairs[i].item], berth->nav_cell,
                       berth->place);
    }
    free(pairs);
    free(berths);
    return has_room;
}

static bool hand_out(const Sending *sending, OrderedUnit **units, size_t count) {
    FlowField *flow_field = path_search_make_flow_field(sending->search, sending->spread);
    if (!flow_field)
        return false;
    uint32_t middle = units[count / 2]->start;
    bool is_bent =
        sending->search->costs.items[middle] * sending->grid->cell >
        BENT * STRAIGHT *
                horizontal_distance(nav_grid_position(sending->grid, middle), sending->center) +
            STRAIGHT * sending->size_class->reach;
    Vec3 approach = is_bent ? approach_of(sending, flow_field, middle) : units[0]->facing;
    bool deals = (is_bent || sending->is_ragged) && !sending->size_class->keeps_places &&
                 vec3_length(approach) > 0;
    bool dealt = !deals || deal_places(sending, units, count, approach);
    for (size_t i = 0; dealt && i < count; i++) {
        units[i]->flow_field = units[i]->nav_cell == NO_NAV_CELL ? NULL : flow_field;
        flow_field->references += units[i]->flow_field != NULL;
        units[i]->facing = deals && !units[i]->is_wedged ? approach : units[i]->facing;
        const uint32_t *costs = sending->search->costs.items;
        if (units[i]->flow_field)
            units[i]->length =
                (float)(((double)costs[units[i]->start] + costs[units[i]->nav_cell]) *
                        sending->grid->cell / STRAIGHT);
    }
    flow_field_release(flow_field);
    return dealt;
}

static Sending start_sending(SizeClass *size_class, Vec3 goal, uint32_t nav_cell) {
    PathSearch *search = size_class->placer.search;
    const NavGrid *grid = search->clearance_map->grid;
    Sending sending = {size_class, search, grid, .center = nav_grid_position(grid, nav_cell)};
    if (horizontal_distance(sending.center, goal) > grid->cell && !size_class->keeps_places)
        sending.shift = horizontal_offset(goal, sending.center);
    for (size_t i = 0; i < size_class->count; i++)
        sending.spread = greater(
            sending.spread,
            horizontal_distance(sending.center,
                                vec3_add(size_class->units[i]->formation_slot, sending.shift)));
    sending.spread = 1.15 * sending.spread + 2 * (size_class->reach + grid->cell);
    return sending;
}

// Takes out of the troop those that can reach the foothold.
static bool send_to(SizeClass *size_class, Vec3 goal, uint32_t nav_cell) {
    const double growth = 1.6;
    Sending sending = start_sending(size_class, goal, nav_cell);
    if (!path_search_from(&sending, nav_cell))
        return false;
    size_t count = gather_reached(size_class);
    OrderedUnit **units = size_class->units + size_class->count - count;
    for (size_t i = 0; i < count; i++)
        placing_try_formation_slot(&size_class->placer, units[i], sending.shift);
    while (!fill_nearest(&sending, units, count) &&
           (sending.search->heap.count || sending.spread_count < sending.search->reached.count)) {
        sending.spread *= growth;
        if (!path_search_from(&sending, nav_cell))
            return false;
    }
    size_class->count -= count;
    return !count || hand_out(&sending, units, count);
}

// If all that the search has reached has a roof, its units were put inside something. They start
// outside instead. Returns whether there are any.
static bool let_out(const SizeClass *size_class) {
    const PathSearch *search = size_class->placer.search;
    bool has_any = false;
    for (size_t i = 0; i < search->reached.count; i++)
        if (!is_roofed(search->clearance_map->grid, search->reached.items[i]))
            return false;
    for (size_t i = 0; i < size_class->count; i++) {
        OrderedUnit *unit = size_class->units[i];
        uint32_t outside = path_search_has_reached(search, unit->start)
                               ? placing_find_way_out(search, unit->from, size_class->reach)
                               : NO_NAV_CELL;
        has_any |= outside != NO_NAV_CELL;
        unit->start = outside == NO_NAV_CELL ? unit->start : outside;
    }
    return has_any;
}

// Of all the map, or only of what the search has reached.
static uint32_t nav_cell_for(const SizeClass *size_class, Vec3 goal, bool is_anywhere) {
    const PathSearch *search = size_class->placer.search;
    uint32_t under = placing_wedged_at(search, size_class->units[0], goal);
    if (under != NO_NAV_CELL && (is_anywhere || path_search_has_reached(search, under)))
        return under;
    return is_anywhere ? placing_nearest_anywhere(search, goal, size_class->reach)
                       : placing_nearest_reached(search, goal, size_class->reach);
}

bool size_class_send(SizeClass *size_class, Vec3 goal) {
    PathSearch *search = size_class->placer.search;
    uint32_t nav_cell = size_class->count ? nav_cell_for(size_class, goal, true) : NO_NAV_CELL;
    if (nav_cell == NO_NAV_CELL)
        return true;
    if (!send_to(size_class, goal, nav_cell))
        return false;
    bool is_goal_open = size_class->count && path_search_is_at_edge(search);
    for (int pens = 0; size_class->count && pens < MAX_PENS; pens++) {
        if (!path_search_start(search, size_class->units[0]->start) ||
            !path_search_spread(search, UINT32_MAX))
            return false;
        if (let_out(size_class))
            continue;
        size_class->is_cut_off |= is_goal_open && path_search_is_at_edge(search);
        nav_cell = nav_cell_for(size_class, goal, false);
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
        if (placing_try_here(&size_class->placer, unit)) {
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
