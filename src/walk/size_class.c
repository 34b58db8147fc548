#include "walk/size_class.h"

#include "core/base/sort.h"
#include "walk/cell_query.h"

// An island is a connected part of the grid. Units on any more islands than this stay where they
// are.
enum { MAX_ISLANDS = 512 };
// A route that is this many times as long as the straight line is taken to arrive from another
// side.
#define BENT_ROUTE_RATIO 1.15
// The flood around the goal reaches this many times as far as the furthest formation slot, and a
// little more. While it has too few free places, it grows by SPREAD_GROWTH.
#define SPREAD_MARGIN 1.15
#define SPREAD_GROWTH 1.6
// Units whose turn radii differ by no more than this share can swap places.
#define SAME_RADIUS_TOLERANCE 1e-4f

// The planning of one move to one goal cell.
typedef struct {
    SizeClass *size_class;
    PathSearch *search;
    const NavGrid *grid;
    Vec3 center;         // the goal cell's position
    Vec3 shift;          // moves the formation there, if the ordered point itself would not do
    double spread;       // how far from the centre the search floods, in world space
    size_t spread_count; // how many of the search's `reached` cells are within that
    bool is_ragged;      // some units did not get their formation slot
} GroupMove;

// Floods the ground around the goal, then searches on to the units' starts. Returns false if memory
// runs out.
static bool search_from(GroupMove *move, uint32_t goal) {
    const SizeClass *size_class = move->size_class;
    uint32_t flood_cost =
        (uint32_t)lesser(STRAIGHT_STEP * move->spread / move->grid->cell, INT32_MAX);
    uint32_t *starts = NULL;
    bool searched = BLOCK_RESIZE(starts, size_class->count) &&
                    path_search_start(move->search, goal) &&
                    path_search_flood(move->search, flood_cost);
    move->spread_count = move->search->reached.count;
    for (size_t i = 0; searched && i < size_class->count; i++)
        starts[i] = size_class->units[i]->start;
    searched = searched && path_search_reach(move->search, starts, size_class->count);
    free(starts);
    return searched;
}

// Moves the units whose starts the search has reached to the end of the list, and counts them.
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

// Gives each unit that has no place yet the free one nearest to the goal. Returns whether all have
// one.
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

// The direction to the centre from where the route from `start` enters the flooded ground.
static Vec3 approach_of(const GroupMove *move, const FlowField *flow_field, uint32_t start) {
    uint32_t at = start;
    while (flow_field_next(flow_field, at) != NO_NAV_CELL &&
           move->search->costs.items[at] * move->grid->cell > STRAIGHT_STEP * move->spread)
        at = flow_field_next(flow_field, at);
    return vec3_normalize(horizontal_offset(nav_grid_position(move->grid, at), move->center));
}

typedef struct {
    Vec3 place;
    uint32_t nav_cell;
} Place;

// Shares the claimed places out again, so that the first units to arrive go furthest in and nobody
// has to pass those that stand already. Only units of the first one's size take part. Returns false
// if memory runs out.
static bool reassign_places(const GroupMove *move, OrderedUnit **units, size_t count,
                            Vec3 approach) {
    // Three runs of `count`: units by their route's cost, places from far to near, and sorting
    // space.
    SortPair *pairs = NULL;
    Place *places = NULL;
    bool has_memory = BLOCK_RESIZE(pairs, 3 * count) && BLOCK_RESIZE(places, count);
    size_t alike = 0;
    for (uint32_t i = 0; has_memory && i < count; i++) {
        const OrderedUnit *unit = units[i];
        if (unit->nav_cell == NO_NAV_CELL || unit->is_wedged ||
            fabsf(unit->body->turn_radius / units[0]->body->turn_radius - 1) >
                SAME_RADIUS_TOLERANCE)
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

static bool is_route_bent(const GroupMove *move, uint32_t start) {
    double straight = horizontal_distance(nav_grid_position(move->grid, start), move->center);
    return move->search->costs.items[start] * move->grid->cell >
           BENT_ROUTE_RATIO * STRAIGHT_STEP * straight +
               STRAIGHT_STEP * move->size_class->turn_radius;
}

// Makes the flow field, and gives it to each unit that has a place. Returns false if memory runs
// out.
static bool give_routes(const GroupMove *move, OrderedUnit **units, size_t count) {
    FlowField *flow_field = path_search_make_flow_field(move->search, move->spread);
    if (!flow_field)
        return false;
    // The formation was laid out for a straight approach. One unit's route stands for them all.
    uint32_t middle = units[count / 2]->start;
    bool is_bent = is_route_bent(move, middle);
    Vec3 approach = is_bent ? approach_of(move, flow_field, middle) : units[0]->facing;
    bool reassigns = (is_bent || move->is_ragged) && !move->size_class->keeps_places &&
                     vec3_length(approach) > 0;
    bool has_memory = !reassigns || reassign_places(move, units, count, approach);

    const uint32_t *costs = move->search->costs.items;
    for (size_t i = 0; has_memory && i < count; i++) {
        OrderedUnit *unit = units[i];
        ASSERT(!unit->flow_field && path_search_has_reached(move->search, unit->start));
        if (reassigns && !unit->is_wedged)
            unit->facing = approach;
        if (unit->nav_cell == NO_NAV_CELL)
            continue;
        unit->flow_field = flow_field;
        flow_field->references++;
        // By way of the goal, which the unit will in fact cut short.
        double cost = (double)costs[unit->start] + costs[unit->nav_cell];
        unit->length = (float)(cost * move->grid->cell / STRAIGHT_STEP);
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
    move.spread = SPREAD_MARGIN * move.spread + 2 * (size_class->turn_radius + grid->cell);
    return move;
}

// Whether a wider flood would hold any more cells.
static bool can_spread(const GroupMove *move) {
    return move->search->heap.count || move->spread_count < move->search->reached.count;
}

// Plans the move of the units that can reach `nav_cell`, and takes them out of the class's list.
// Returns false if memory runs out.
static bool send_to(SizeClass *size_class, Vec3 goal, uint32_t nav_cell) {
    GroupMove move = begin_move(size_class, goal, nav_cell);
    if (!search_from(&move, nav_cell))
        return false;
    size_t count = gather_reached(size_class);
    OrderedUnit **units = size_class->units + size_class->count - count;
    for (size_t i = 0; i < count; i++)
        claims_try_formation_slot(&size_class->placer, units[i], move.shift);
    while (!fill_nearest(&move, units, count) && can_spread(&move)) {
        move.spread *= SPREAD_GROWTH;
        if (!search_from(&move, nav_cell))
            return false;
    }
    size_class->count -= count;
    return !count || give_routes(&move, units, count);
}

// If every cell of the island that the search has flooded has a roof, its units were put inside
// something, and are given starts outside it. Returns whether any start was moved.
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

// The cell nearest to `goal` where the units can stand, or NO_NAV_CELL: in the whole grid if
// `is_anywhere`, or else among the cells that the search has reached.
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
    // Any units that are left cannot reach the goal. Flood their islands one at a time, and send
    // each island's units to its nearest point. If both the goal's island and theirs touch the
    // grid's border, the two may be joined outside it.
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
    // No search has run, so this field is empty: the units walk straight to their places.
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
    // Units that found no room nearby go to the free ground nearest to their centre.
    size_class->count = left;
    return size_class_send(size_class, vec3_scale(center, 1.0 / (double)MAX(left, 1)));
}
