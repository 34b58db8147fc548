#include "walk/crowd/leg_planning.h"

#include "walk/crowd/group_plan.h"
#include "walk/crowd/journey.h"
#include "walk/crowd/place_swaps.h"
#include "walk/crowd/right_of_way.h"

// When one agent needs a new route, so do those of its group that have stood for this long.
enum { HELD_TICKS = 30 };

typedef struct {
    Agents *agents;
    Planner *planner;
    Group *group;
    bool is_replan;
    Slot leader; // one of the units; allies are of its side
} Request;

// The link to the agent's leg that is to be planned, or NULL. Sets *from to where that leg starts.
static Leg **wanted_leg(const Request *request, Agent *agent, Vec3 *from) {
    *from = agent->foot;
    if (request->is_replan) {
        bool is_held = agent->state == AGENT_PLANNING ||
                       (agent->state == AGENT_WALKING &&
                        request->agents->tick > agent->stepped_at + HELD_TICKS);
        return is_held && agent->leg->group == request->group ? &agent->leg : NULL;
    }
    for (Leg **link = &agent->leg; *link; link = &(*link)->next) {
        if ((*link)->group == request->group)
            return link;
        *from = (*link)->flow_field ? (*link)->place : order_goal(&(*link)->group->order);
    }
    return NULL;
}

// One that is walking keeps only its last place free, if that is known yet.
static bool add_obstacle(const Request *request, Slot slot, const Agent *agent) {
    const Level *level = request->agents->level;
    const Leg *leg = agent ? agent->leg : NULL;
    Obstacle obstacle = {slot, *agents_footprint(request->agents, slot), true,
                         can_walk(level, slot) && is_same_side(level, request->leader, slot)};
    // A formation keeps its distance from another side's units.
    if (!obstacle.is_ally && can_walk(level, slot) && request->group->size > 1 &&
        !request->group->rules.keeps_arrangement)
        obstacle.footprint.round = request->agents->bodies[request->leader].half_width * 2;
    if (leg && agent->state != AGENT_RESTING) {
        while (leg->next)
            leg = leg->next;
        if (!leg->flow_field)
            return true;
        obstacle.footprint =
            footprint_of_disc(leg->place, agent->body->turn_radius, agent->body->height);
        obstacle.is_standing = false;
    }
    return ARRAY_PUSH(&request->planner->obstacles, obstacle);
}

static bool gather_units(const Request *request) {
    const Agents *agents = request->agents;
    Planner *planner = request->planner;
    bool has_memory = true;
    planner->units.count = planner->obstacles.count = 0;
    for (Slot slot = 0; has_memory && slot < agents->level->scene.count; slot++) {
        Agent *agent = agents_find(agents, slot);
        OrderedUnit unit = {.slot = slot};
        Leg **link = agent ? wanted_leg(request, agent, &unit.from) : NULL;
        if (link) {
            unit.body = agent->body;
            unit.formation_slot = (*link)->place;
            unit.facing = vec3_length((*link)->facing) > 0 ? (*link)->facing : agent->body->ahead;
            unit.stay = footprint_at(agent->body, unit.from, agent->body->ahead);
            has_memory = ARRAY_PUSH(&planner->units, unit);
        } else if (!is_static(agents->level, slot)) {
            has_memory = add_obstacle(request, slot, agent);
        }
    }
    return has_memory;
}

// A unit that is sent alone stays facing the way that it came.
static void take_route(const Request *request, Leg *leg, const OrderedUnit *unit) {
    const Group *group = request->group;
    bool faces_any_way = group->size == 1 && group->order.type == ORDER_POINT && !unit->is_wedged &&
                         !group->rules.keeps_arrangement;
    flow_field_release(leg->flow_field);
    leg->flow_field = unit->flow_field;
    leg->flow_field->references++;
    leg->place = unit->place;
    leg->place_cell = unit->nav_cell;
    leg->start_cell = unit->start;
    leg->file = unit->file;
    leg->facing = faces_any_way ? (Vec3){0, 0, 0} : unit->facing;
    leg->falls_short = unit->falls_short;
}

// `unit` is NULL if the planning failed. Returns whether the leg has a route.
static bool update_leg(const Request *request, Agent *agent, Leg **link, const OrderedUnit *unit) {
    bool is_current = link == &agent->leg, has_route = unit && unit->flow_field;
    if (has_route) {
        take_route(request, *link, unit);
        (*link)->starts_at_foot = is_current;
    } else {
        *link = leg_free(*link);
    }
    if (is_current)
        journey_begin_leg(request->agents, agent);
    if (is_current && agent->leg && agent->leg->flow_field)
        place_swaps_note(request->agents, agent);
    return has_route;
}

bool leg_planning_plan(Agents *agents, Planner *planner, const Picker *picker, Group *group,
                       PlanScope scope, size_t *count, size_t *dropped) {
    Request request = {agents, planner, group, scope == PLAN_HELD, NO_SLOT};
    for (size_t i = 0; i < agents->list.count && request.leader == NO_SLOT; i++)
        if (wanted_leg(&request, &agents->list.items[i], &(Vec3){0, 0, 0}))
            request.leader = agents->list.items[i].slot;
    ASSERT(request.leader != NO_SLOT);
    bool has_memory = gather_units(&request) &&
                      group_plan(group, planner, agents->level, picker, request.is_replan);
    group->references++;                            // It would go with its last leg.
    const OrderedUnit *unit = planner->units.items; // In slot order, as they were gathered.
    for (Slot slot = 0; slot < agents->index_of.count; slot++) {
        Agent *agent = agents_find(agents, slot);
        Leg **link = agent ? wanted_leg(&request, agent, &(Vec3){0, 0, 0}) : NULL;
        if (!link)
            continue;
        bool has_route = update_leg(&request, agent, link, has_memory ? unit++ : NULL);
        *count += has_route;
        *dropped += !has_route;
    }
    group_release(group);
    for (size_t i = 0; i < planner->units.count; i++)
        flow_field_release(planner->units.items[i].flow_field);
    return has_memory;
}
