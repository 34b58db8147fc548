#include "walk/crowd/group_plan.h"

#include "walk/crowd/agent.h"
#include "walk/crowd/files.h"
#include "walk/crowd/formation.h"
#include "walk/crowd/kept_clear.h"
#include "walk/crowd/path_finder.h"
#include "walk/crowd/placing.h"

// The flood around the goal reaches this many times the formation's radius, and a little more.
// While it has too few free places, it grows by SPREAD_GROWTH.
#define SPREAD_MARGIN 1.5
#define SPREAD_GROWTH 1.6
// The search covers detours of the group's width and this many turn radii, for those pushed aside.
#define DETOUR_RADII 10
// A route that is this many times as long as the straight line is not taken to be straight.
#define BENT_ROUTE_RATIO 1.15
// A group's bearings are taken over its radius and this many turn radii.
#define BEARING_RADII 3
// A group of up to so many would rather stand where it cannot turn than far from its goal.
enum { MAX_WEDGED = 8 };
// A route that is cut off more than this many turn radii from the goal falls short of it.
#define SHORTFALL_RADII 4

typedef struct {
    Group *group;
    Planner *planner;
    const Scene *scene;
    bool keeps_places;
    bool is_oriented; // the first route has been found, and the formation turned to meet it
    Vec3 first_end;   // of that route
    Vec3 shift;       // of the whole formation
    Vec3 departure;   // as in Bearings
    KeptClear kept_clear;
    size_t routes; // tried for the present size class
} Plan;

// One search, from one goal cell.
typedef struct {
    Plan *plan;
    SizeClass *size_class;
    uint32_t goal;
    double spread;       // how far it floods around that, in world space
    size_t spread_count; // how many of the search's `reached` cells are within that
} Route;

static bool is_line(const Plan *plan) {
    return plan->group->order.type == ORDER_LINE;
}

static Vec3 direction_or(Vec3 from, Vec3 to, Vec3 otherwise) {
    return horizontal_distance(from, to) > 0 ? vec3_normalize(horizontal_offset(from, to))
                                             : otherwise;
}

static bool lay_out(void *context) {
    Plan *plan = context;
    plan->is_oriented = plan->keeps_places;
    plan->shift = (Vec3){0, 0, 0};
    if (!plan->keeps_places)
        plan->group->files.count = plan->group->file_cells.count = 0;
    plan->kept_clear.count = 0;
    Vec3 straight = direction_or(formation_start(plan->planner), order_goal(&plan->group->order),
                                 plan->planner->units.items[0].body->ahead);
    return plan->keeps_places || formation_lay_out(plan->group, plan->planner, plan->scene,
                                                   (Bearings){straight, straight});
}

static uint32_t as_cost(const PathSearch *search, double distance) {
    return (uint32_t)lesser(STRAIGHT_STEP * distance / search->clearance_map->grid->cell,
                            INT32_MAX);
}

// The slots of a line are sought too, since it may cross a wall with a long way round.
static bool reach_units(const Route *route) {
    const SizeClass *size_class = route->size_class;
    PathSearch *search = size_class->placer.search;
    uint32_t *cells = NULL;
    size_t count = 0;
    if (!BLOCK_RESIZE(cells, 2 * size_class->count))
        return false;
    for (size_t i = 0; i < size_class->count; i++) {
        const OrderedUnit *unit = size_class->units[i];
        cells[count++] = unit->start;
        cells[count] = size_class->placer.allows_detours
                           ? nav_grid_find(search->clearance_map->grid, unit->formation_slot)
                           : NO_NAV_CELL;
        count += path_search_may_cross(search, cells[count]);
    }
    bool has_memory = path_search_reach(search, cells, count);
    free(cells);
    return has_memory;
}

static bool search_route(Route *route) {
    PathSearch *search = route->size_class->placer.search;
    if (!path_search_start(search, route->goal) ||
        !path_search_flood(search, as_cost(search, route->spread)))
        return false;
    route->spread_count = search->reached.count;
    double detour = route->plan->group->half_width + DETOUR_RADII * route->size_class->turn_radius;
    return reach_units(route) && path_search_widen(search, as_cost(search, detour));
}

static FlowField *make_flow_field(const Route *route) {
    const PathSearch *search = route->size_class->placer.search;
    FlowField *flow_field = path_search_make_flow_field(search, route->spread);
    if (!flow_field || path_search_keep_costs(search, flow_field))
        return flow_field;
    flow_field_release(flow_field);
    return NULL;
}

static const OrderedUnit *middle_unit(const Planner *planner, OrderedUnit *const *units,
                                      size_t count) {
    Vec3 middle = formation_start(planner);
    const OrderedUnit *best = units[0];
    for (size_t i = 1; i < count; i++)
        if (horizontal_distance(units[i]->from, middle) < horizontal_distance(best->from, middle))
            best = units[i];
    return best;
}

static Vec3 route_point(const FlowField *flow_field, uint32_t start, double distance) {
    return nav_grid_position(flow_field->clearance_map->grid,
                             flow_field_follow(flow_field, start, distance));
}

static Bearings bearings_of(const Route *route, const FlowField *flow_field, uint32_t start) {
    const Group *group = route->plan->group;
    double turn_radius = route->size_class->turn_radius;
    double length = flow_field_distance(flow_field, start),
           span = group->radius + BEARING_RADII * turn_radius;
    Vec3 first = route_point(flow_field, start, length),
         last = route_point(flow_field, route->goal, 0);
    if (length <= BENT_ROUTE_RATIO * horizontal_distance(first, last) + turn_radius)
        return (Bearings){group->approach, group->approach};
    return (Bearings){
        direction_or(first, route_point(flow_field, start, length - span), group->approach),
        direction_or(route_point(flow_field, start, span), last, group->approach)};
}

// Moves the formation to where the route ends, if the ordered point would not do.
static Vec3 shift_to(const Plan *plan, const NavGrid *grid, Vec3 end) {
    Vec3 offset = horizontal_offset(order_goal(&plan->group->order), end);
    return is_line(plan) || plan->keeps_places || vec3_length(offset) <= grid->cell
               ? (Vec3){0, 0, 0}
               : offset;
}

static bool orient(const Route *route, const FlowField *flow_field, OrderedUnit **units,
                   size_t count) {
    Plan *plan = route->plan;
    Group *group = plan->group;
    Planner *planner = plan->planner;
    const OrderedUnit *middle = middle_unit(planner, units, count);
    Bearings bearings = bearings_of(route, flow_field, middle->start);
    plan->departure = bearings.departure;
    if (!formation_lay_out(group, planner, plan->scene, bearings))
        return false;
    plan->is_oriented = true;
    plan->first_end = nav_grid_position(flow_field->clearance_map->grid, route->goal);
    plan->shift = shift_to(plan, flow_field->clearance_map->grid, plan->first_end);
    if (!is_line(plan) && !group->rules.keeps_arrangement)
        plan->shift =
            vec3_along(plan->shift, group->approach,
                       placing_advance(&route->size_class->placer, group, planner->units.items,
                                       planner->units.count, plan->shift));
    group->center = vec3_add(group->center, plan->shift);
    if (group->is_ragged)
        kept_clear_add_doorways(&plan->kept_clear, flow_field, middle);
    return true;
}

// Gives each unit that has no place yet the free one nearest to the goal. Floods wider, and makes
// *flow_field again, while there are too few; after once, it also gives up the ways kept clear.
static bool place_the_rest(Route *route, FlowField **flow_field, OrderedUnit **units,
                           size_t count) {
    Placer *placer = &route->size_class->placer;
    bool has_grown = false;
    placer->wedges_nearest = false;
    for (size_t i = 0, next = 0; i < count;) {
        if (units[i]->nav_cell != NO_NAV_CELL ||
            claims_try_nearest(placer, units[i], &next, route->spread_count)) {
            i++;
            continue;
        }
        if (!placer->wedges_nearest && route->plan->group->size <= MAX_WEDGED) {
            placer->wedges_nearest = true;
            placer->kept_clear_count = next = 0;
            continue;
        }
        if (placer->kept_clear_count && has_grown) {
            placer->kept_clear_count = next = 0;
            continue;
        }
        has_grown = true;
        if (!placer->kept_clear_count && !placer->search->heap.count &&
            route->spread_count == placer->search->reached.count)
            break;
        route->spread *= SPREAD_GROWTH;
        flow_field_release(*flow_field);
        *flow_field = search_route(route) ? make_flow_field(route) : NULL;
        if (!*flow_field)
            return false;
    }
    return true;
}

// Leaves only those that got a place in `units`, and sets *placed_count to how many.
static bool place_units(Route *route, FlowField **flow_field, OrderedUnit **units,
                        size_t *placed_count) {
    Plan *plan = route->plan;
    size_t count = *placed_count;
    if (!plan->is_oriented && !orient(route, *flow_field, units, count))
        return false;
    const NavGrid *grid = (*flow_field)->clearance_map->grid;
    Vec3 end = nav_grid_position(grid, route->goal);
    bool ends_with_first = horizontal_distance(end, plan->first_end) <= route->spread / 2;
    route->size_class->placer.kept_clear = plan->kept_clear.ways;
    route->size_class->placer.kept_clear_count = plan->kept_clear.count;
    placing_claim_slots(&route->size_class->placer, plan->group, units, count,
                        ends_with_first ? plan->shift : shift_to(plan, grid, end));
    if (!place_the_rest(route, flow_field, units, count))
        return false;
    size_t placed = 0;
    for (size_t i = 0; i < count; i++)
        if (units[i]->nav_cell != NO_NAV_CELL)
            units[placed++] = units[i];
    for (size_t i = 0; plan->group->is_ragged && i < placed; i++)
        if (body_is_vehicle(units[i]->body))
            kept_clear_add_driveway(&plan->kept_clear, *flow_field, units[i]);
    *placed_count = placed;
    return plan->keeps_places ||
           files_plan(plan->group, *flow_field, units, placed, plan->departure);
}

static bool send_to(void *context, SizeClass *size_class, Vec3 goal, uint32_t nav_cell) {
    Plan *plan = context;
    const NavGrid *grid = size_class->placer.search->clearance_map->grid;
    Route route = {plan, size_class, nav_cell,
                   .spread = SPREAD_MARGIN * plan->group->radius +
                             2 * (size_class->turn_radius + grid->cell)};
    double first_spread = route.spread;
    if (!search_route(&route))
        return false;
    size_t count = size_class_gather_reached(size_class);
    bool is_cut_off = plan->routes++ > 0;
    if (!count)
        return true;
    OrderedUnit **units = size_class->units + size_class->count - count;
    FlowField *flow_field = make_flow_field(&route);
    size_t left = size_class->count - count;
    bool has_memory = flow_field && place_units(&route, &flow_field, units, &count);
    double allowed =
        SHORTFALL_RADII * size_class->turn_radius + (is_line(plan) ? plan->group->radius : 0);
    for (size_t i = 0; has_memory && i < count; i++) {
        units[i]->flow_field = flow_field;
        units[i]->falls_short =
            is_cut_off && horizontal_distance(nav_grid_position(grid, nav_cell), goal) > allowed;
        units[i]->falls_short |= !plan->keeps_places && horizontal_distance(units[i]->place, goal) >
                                                            2 * (first_spread + allowed);
        flow_field->references++;
    }
    flow_field_release(flow_field);
    size_class->count = left;
    return has_memory;
}

// If units stand at the goal, the group stops on this side of them.
static Vec3 free_goal(const Plan *plan, const SizeClass *size_class) {
    const PathSearch *search = size_class->placer.search;
    const NavGrid *grid = search->clearance_map->grid;
    Vec3 goal = order_goal(&plan->group->order), start = formation_start(plan->planner);
    Vec3 back = vec3_scale(vec3_normalize(horizontal_offset(goal, start)), grid->cell), free = goal;
    size_t steps = is_line(plan) ? 0
                                 : (size_t)lesser(horizontal_distance(goal, start) / grid->cell,
                                                  grid->columns + grid->rows);
    for (size_t step = 0, clear_steps = 0; step < steps; step++) {
        Vec3 point = vec3_along(goal, back, (double)step);
        uint32_t nav_cell = nav_grid_find(grid, point);
        if (nav_cell == NO_NAV_CELL)
            break;
        clear_steps = search->marks.items[nav_cell] & MARK_STANDING ? 0 : clear_steps + 1;
        free = clear_steps == 1
                   ? (Vec3){point.x, step ? grid->nav_cells.items[nav_cell].y : goal.y, point.z}
                   : free;
        if (clear_steps && (!step || (double)clear_steps * grid->cell > plan->group->radius / 2))
            return free;
    }
    return goal;
}

static bool plan_size_class(void *context, SizeClass *size_class) {
    Plan *plan = context;
    plan->routes = 0;
    size_class->placer.allows_detours = is_line(plan) || plan->keeps_places;
    return size_class_send(size_class, free_goal(plan, size_class), send_to, plan);
}

bool group_plan(Group *group, Planner *planner, const Level *level, const Picker *picker,
                bool keeps_places) {
    const PlanMethod method = {&(Plan){group, planner, &level->scene, .keeps_places = keeps_places},
                               lay_out, plan_size_class, .squeeze_cells = 0,
                               .tuning = CROWD_TUNING};
    return planner_plan(planner, level, picker, &method);
}
