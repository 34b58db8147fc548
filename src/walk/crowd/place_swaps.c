#include "walk/crowd/place_swaps.h"

#include "walk/crowd/formation.h"
#include "walk/crowd/guidance.h"
#include "walk/crowd/latecomers.h"
#include "walk/crowd/patience.h"

// In spacings: how near its place an agent starts to look, and how far around that.
#define NEAR_SPACINGS 3
#define AROUND_SPACINGS 2.3
// Paths cross if their directions are further apart than this.
#define CROSSING_COSINE 0.5
// To go a step to the side for a place is worth this many steps further in.
#define SIDEWAYS_COST 1.0
// An agent that comes near compares the places of at most so many others.
enum { MAX_COMPARED = 2048 };
// A swap must gain this many square spacings, so that it is not soon undone.
#define LEAST_GAIN 0.2
// Units whose turn radii are within these ratios fit each other's places: exactly, and well enough.
#define SAME_SIZE_RATIO 1.02
#define RAGGED_SIZE_RATIO 1.25

void place_swaps_note(Agents *agents, const Agent *agent) {
    const double tiny_share = 1e-3;
    Footprint point =
        footprint_of_disc(agent->leg->place, tiny_share * agent->body->turn_radius, 0);
    proximity_grid_put(&agents->places, agent->slot, &point);
}

// Ranks are by kind; but where there are none, any two of about one size may swap.
static bool are_alike(const Agents *agents, const Agent *agent, const Agent *other) {
    const Entity *entities = agents->level->scene.entities;
    double a = agent->body->turn_radius, b = other->body->turn_radius,
           ratio = greater(a / b, b / a);
    if (agent->leg->group->is_ragged && agent->clearance_map->grid == other->clearance_map->grid &&
        ratio <= RAGGED_SIZE_RATIO)
        return true;
    return other->leg->flow_field == agent->leg->flow_field && ratio <= SAME_SIZE_RATIO &&
           entities[agent->slot].kind == entities[other->slot].kind;
}

static bool may_swap(const Agents *agents, const Agent *agent, const Agent *other) {
    return other && other != agent && other->leg && other->leg->group == agent->leg->group &&
           other->state != AGENT_JOINING && other->state != AGENT_PLANNING && !other->is_stopping &&
           other->allowance > 0 && !agent->leg->group->rules.keeps_arrangement &&
           are_alike(agents, agent, other);
}

// A unit that is still on the shared route counts as that far back on the straight approach.
static Vec3 coming_from(const Agent *agent) {
    const Leg *leg = agent->leg;
    const Group *group = leg->group;
    double distance = flow_field_distance(leg->flow_field, agent->nav_cell);
    if (agent->route.has_reached_formation || !isfinite(distance))
        return agent->foot;
    double depth = vec3_dot(horizontal_offset(group->center, leg->place), group->approach);
    return vec3_along(leg->place, group->approach, -distance - depth);
}

// Half the fall in the sum of their squared distances to go, if the two swap places.
static double gain_of(const Agent *agent, const Agent *other) {
    return vec3_dot(horizontal_offset(coming_from(other), coming_from(agent)),
                    horizontal_offset(agent->leg->place, other->leg->place));
}

static bool routes_reach_both(const Leg *leg, const Leg *other) {
    return isfinite(flow_field_distance(leg->flow_field, other->place_cell) +
                    flow_field_distance(other->flow_field, leg->place_cell));
}

// Whether there is also no wall between the two places.
static bool places_are_joined(const Leg *leg, const Leg *other) {
    return routes_reach_both(leg, other) &&
           clearance_map_trace(leg->flow_field->clearance_map, leg->place_cell, leg->place,
                               other->place, &(TraceFilter){.clearance = 1}) == other->place_cell;
}

static void take_place(Agents *agents, Agent *agent, const Leg *from) {
    agent->leg->place = from->place;
    agent->leg->place_cell = from->place_cell;
    agent->leg->facing = from->facing;
    place_swaps_note(agents, agent);
    if (agent_is_idle(agent)) {
        agent_enter(agent, AGENT_WALKING, agents->tick);
        patience_note_waking(agents, agent);
    }
    if (agent->course.sees_place || agent->course.branch_steps)
        guidance_reset(agent, agent->nav_cell);
}

static void swap(Agents *agents, Agent *agent, Agent *other) {
    Leg own = *agent->leg;
    take_place(agents, agent, other->leg);
    take_place(agents, other, &own);
}

static double least_gain(const Agent *agent) {
    return LEAST_GAIN * formation_spacing(agent->body) * formation_spacing(agent->body);
}

static double way_to(const Agent *agent, Vec3 target) {
    return horizontal_distance(agent->foot, target);
}

// Units that are alike need not pass each other: each can do what the other was going to. That
// holds for two whose paths cross, and for one that has arrived in the way of a latecomer.
static bool should_swap_routes(const Agent *agent, const Agent *other, bool is_held) {
    if (other->leg->flow_field != agent->leg->flow_field || agent->leg->is_finished ||
        agent->leg->next || other->leg->next)
        return false;
    Vec3 own = agent->course.target, its = other->course.target;
    if (agent_is_idle(other))
        return is_held && agent->route.has_reached_formation &&
               way_to(other, own) < way_to(agent, own) - agent->body->turn_radius;
    return other->state == AGENT_WALKING && !agent->is_vehicle &&
           vec3_dot(agent->wanted, other->wanted) < CROSSING_COSINE &&
           way_to(agent, its) + way_to(other, own) <
               way_to(agent, own) + way_to(other, its) - agent->body->turn_radius;
}

static void take_route_and_place(Agents *agents, Agent *agent, const Agent *from, const Leg *leg) {
    agent->leg->file = leg->file;
    agent->leg->is_finished = leg->is_finished;
    take_place(agents, agent, leg);
    agent->route = from->route;
    agent->course = from->course;
    agent->wanted = from->wanted;
    agent->allowance = from->allowance;
    agent->next_look = 0;
}

bool place_swaps_join_at_edge(Agents *agents, Agent *agent, const Neighbors *neighbors,
                              Slot blocker) {
    Spot spot;
    if (!latecomers_find_spot(agents, agent, neighbors, blocker, &spot))
        return false;
    if (spot.owner)
        swap(agents, agent, spot.owner);
    else
        take_place(
            agents, agent,
            &(Leg){.place = spot.place, .facing = agent->leg->facing, .place_cell = spot.nav_cell});
    agent->route = (RouteProgress){.has_reached_formation = true};
    if (vec3_equal(spot.place, agent->foot))
        agent->allowance = 0; // That is no place to come back to.
    guidance_reset(agent, agent->nav_cell);
    return true;
}

bool place_swaps_try_with(Agents *agents, Agent *agent, Slot blocker, bool is_held) {
    Agent *other = agents_find(agents, blocker);
    if (!may_swap(agents, agent, other))
        return false;
    if (should_swap_routes(agent, other, is_held)) {
        const Agent own = *agent;
        const Leg own_leg = *agent->leg;
        take_route_and_place(agents, agent, other, other->leg);
        take_route_and_place(agents, other, &own, &own_leg);
        return true;
    }
    if (!is_held || gain_of(agent, other) <= least_gain(agent) ||
        !places_are_joined(agent->leg, other->leg))
        return false;
    swap(agents, agent, other);
    return true;
}

typedef struct {
    const Agents *agents;
    const Agent *agent;
    Agent *best;
    double best_gain;
} SwapQuery;

static bool consider(void *context, uint32_t slot, const Footprint *place) {
    (void)place;
    SwapQuery *query = context;
    Agent *other = agents_find(query->agents, slot);
    if (agent_is_idle(other) || !may_swap(query->agents, query->agent, other))
        return false;
    double gain = gain_of(query->agent, other);
    if (gain > query->best_gain && places_are_joined(query->agent->leg, other->leg)) {
        query->best = other;
        query->best_gain = gain;
    }
    return false;
}

// How far in a place is, less how far to the side of the agent. One that is round a corner counts
// as further in, since the way to it may soon be taken.
static double merit_of(const Agent *agent, const Leg *leg) {
    const Group *group = agent->leg->group;
    Vec3 offset = horizontal_offset(agent->foot, leg->place),
         goal = nav_grid_position(leg->flow_field->clearance_map->grid, leg->flow_field->goal);
    double detour = flow_field_distance(leg->flow_field, leg->place_cell) -
                    horizontal_distance(goal, leg->place);
    return vec3_dot(offset, group->approach) + lesser(detour, group->radius) / 2 -
           SIDEWAYS_COST * fabs(vec3_dot(offset, side_of(group->approach)));
}

// Of the places of those that are still to come, the agent takes the one of most merit.
static void admit(Agents *agents, Agent *agent) {
    size_t stride = agents->list.count / MAX_COMPARED + 1;
    Agent *best = NULL;
    double most = merit_of(agent, agent->leg) + formation_spacing(agent->body) / 2;
    for (size_t i = agent->slot % stride; i < agents->list.count; i += stride) {
        Agent *other = &agents->list.items[i];
        if (other->route.has_reached_formation || !may_swap(agents, agent, other) ||
            merit_of(agent, other->leg) <= most || !routes_reach_both(agent->leg, other->leg))
            continue;
        best = other;
        most = merit_of(agent, other->leg);
    }
    if (best)
        swap(agents, agent, best);
}

// A file is followed to its end, unless the agent is held up within the formation.
static bool is_near_formation(const Agents *agents, const Agent *agent) {
    const Leg *leg = agent->leg;
    double distance = flow_field_distance(leg->flow_field, agent->nav_cell);
    if (!leg->file || !agent->route.file_left || leg->group->order.type != ORDER_POINT ||
        agent->course.sees_place)
        return distance <= leg->flow_field->spread;
    return distance <= leg->group->radius && agents->tick > agent->stepped_at + DECISION_TICKS;
}

void place_swaps_look_around(Agents *agents, Agent *agent) {
    const FlowField *flow_field = agent->leg->flow_field;
    if (!agent->route.has_reached_formation) {
        if (!agent->course.sees_place && !is_near_formation(agents, agent))
            return;
        // One that has always been near the formation, or in sight of it, has the right place
        // already.
        bool has_come_straight = agent->course.sees_place && agent->route.file_left == UINT32_MAX;
        if (!has_come_straight &&
            flow_field_distance(flow_field, agent->leg->start_cell) > flow_field->spread) {
            if (!is_near_formation(agents, agent) && agent->leg->group->size >= LARGE_GROUP)
                return;
            admit(agents, agent);
        }
    }
    agent->route.corner_count = agent->route.has_reached_formation ? agent->route.corner_count : 0;
    agent->route.has_reached_formation = true;
    double spacing = formation_spacing(agent->body);
    if (horizontal_distance(agent->foot, agent->leg->place) > NEAR_SPACINGS * spacing)
        return;
    SwapQuery query = {agents, agent, NULL, least_gain(agent)};
    proximity_grid_find(&agents->places, agent->leg->place, AROUND_SPACINGS * spacing, consider,
                        &query);
    if (query.best)
        swap(agents, agent, query.best);
}
