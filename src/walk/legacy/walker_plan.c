#include "walk/legacy/walker_plan.h"

#include "core/base/sort.h"
#include "walk/legacy/formation.h"

// Formations are this much looser than they need be, so that a latecomer can slip between the units
// that stand.
#define SPACING_FACTOR 1.1f
// A route that is this many times as long as the straight line is taken to arrive from another
// side.
#define BENT_ROUTE_RATIO 1.15
// The flood around the goal reaches this many times as far as the furthest formation slot, and a
// little more. While it has too few free places, it grows by SPREAD_GROWTH.
#define SPREAD_MARGIN 1.15
#define SPREAD_GROWTH 1.6
// Units whose turn radii differ by no more than this share can swap places.
#define SAME_RADIUS_TOLERANCE 1e-4f

typedef struct {
    const Planner *planner;
    const Scene *scene;
    const Order *order;
} Plan;

// A halt keeps each unit as it is.
static bool lay_out(void *context) {
    const Plan *plan = context;
    const Planner *planner = plan->planner;
    const Scene *scene = plan->scene;
    const Order *order = plan->order;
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
    if (made && order->type == ORDER_LINE)
        made = formation_plan_line(scene, slots, turn_radii, count, order->ends, places, &ahead);
    else if (made && order->type == ORDER_POINT)
        made = formation_plan(scene, slots, turn_radii, count, order->ends[0], places, &ahead);
    for (size_t i = 0; made && i < count; i++) {
        units[i].formation_slot = places[i];
        units[i].facing = order->type == ORDER_HALT ? units[i].body->ahead : ahead;
    }
    free(slots);
    free(turn_radii);
    free(places);
    return made;
}

// The planning of one move to one goal cell.
typedef struct {
    SizeClass *size_class;
    PathSearch *search;
    const NavGrid *grid;
    Vec3 center;         // the goal cell's position
    Vec3 shift;          // moves the formation there, if the ordered point itself would not do
    double spread;       // how far from the centre the search floods, in world space
    size_t spread_count; // how many of the search's `reached` cells are within that
    bool keeps_places; // the formation is not shifted, and units do not swap places; as for a line
    bool is_ragged;    // some units did not get their formation slot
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
    bool reassigns =
        (is_bent || move->is_ragged) && !move->keeps_places && vec3_length(approach) > 0;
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

static GroupMove begin_move(SizeClass *size_class, Vec3 goal, uint32_t nav_cell,
                            bool keeps_places) {
    PathSearch *search = size_class->placer.search;
    const NavGrid *grid = search->clearance_map->grid;
    GroupMove move = {size_class, search, grid, .center = nav_grid_position(grid, nav_cell),
                      .keeps_places = keeps_places};
    if (horizontal_distance(move.center, goal) > grid->cell && !keeps_places)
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

static bool send_to(void *context, SizeClass *size_class, Vec3 goal, uint32_t nav_cell) {
    const Plan *plan = context;
    GroupMove move = begin_move(size_class, goal, nav_cell, plan->order->type == ORDER_LINE);
    if (!search_from(&move, nav_cell))
        return false;
    size_t count = size_class_gather_reached(size_class);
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

// Gives each unit a place on free ground at or near where it is.
static bool halt(Plan *plan, SizeClass *size_class) {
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
    return size_class_send(size_class, vec3_scale(center, 1.0 / (double)MAX(left, 1)), send_to,
                           plan);
}

static bool plan_size_class(void *context, SizeClass *size_class) {
    Plan *plan = context;
    return plan->order->type == ORDER_HALT
               ? halt(plan, size_class)
               : size_class_send(size_class, order_goal(plan->order), send_to, plan);
}

bool walker_plan(Planner *planner, const Level *level, const Picker *picker, const Order *order) {
    // The grid's obstacles reach up to a cell beyond the true ones, so routes may squeeze a little.
    // Allies do not make way, so going round them is nearly always cheaper.
    const PlanMethod method = {
        &(Plan){planner, &level->scene, order}, lay_out, plan_size_class, .squeeze_cells = 0.25,
        .tuning = {.beside_ally_cost = 12, .on_ally_cost = 40, .is_weighted = true}};
    return planner_plan(planner, level, picker, &method);
}
