#include "walk/crowd/journey.h"

#include "input/event.h"
#include "walk/crowd/guidance.h"
#include "walk/crowd/patience.h"
#include "walk/crowd/place_swaps.h"
#include "walk/crowd/right_of_way.h"

enum { MAX_REPLANS = 3 };
// One that cannot get nearer to its place than this many turn radii stays where it is.
#define NEAR_ENOUGH_RADII 2.5
#define PATIENCE_TO_STAY_NEAR 2

static void settle(const Agents *agents, Agent *agent) {
    agent_enter(agent, AGENT_SETTLING, agents->tick);
    agent->lane_until = 0;
}

void journey_drop_legs(const Agents *agents, Agent *agent) {
    while (agent->leg)
        agent->leg = leg_free(agent->leg);
    agent->is_stopping = false;
    settle(agents, agent);
}

// A unit that is shut in under a roof was put inside something, and its route starts outside.
static bool is_shut_in(const Agent *agent) {
    const Leg *leg = agent->leg;
    return is_roofed(agent->clearance_map->grid, agent->nav_cell) && leg->starts_at_foot &&
           !leg->replans && !isfinite(flow_field_distance(leg->flow_field, agent->nav_cell)) &&
           clearance_map_trace(agent->clearance_map, agent->nav_cell, agent->foot,
                               agent->course.target,
                               &(TraceFilter){.clearance = 1}) != leg->start_cell;
}

void journey_begin_leg(const Agents *agents, Agent *agent) {
    const Leg *leg = agent->leg;
    if (!leg || !leg->flow_field) {
        agent_enter(agent, leg ? AGENT_PLANNING : AGENT_SETTLING, agents->tick);
        return;
    }
    float speed = leg->group->rules.keeps_pace ? leg->group->slowest_speed
                                               : agents->level->scene.entities[agent->slot].speed;
    agent->full_stride = speed / TICKS_PER_SECOND;
    bool is_on_ground = agent_use_map(agent, leg->flow_field->clearance_map);
    guidance_reset(agent, leg->start_cell);
    agent->route = (RouteProgress){.file_left = UINT32_MAX};
    is_on_ground = is_on_ground && !is_shut_in(agent);
    agent->nav_cell = is_on_ground ? agent->nav_cell : leg->start_cell;
    agent_enter(agent, is_on_ground ? AGENT_WALKING : AGENT_JOINING, agents->tick);
    patience_reset(agents, agent,
                   flow_field_distance(leg->flow_field, leg->start_cell) + leg->flow_field->spread);
    agent->priority_until = 0;
    right_of_way_update(agents, agent);
}

static void begin_next_leg(Agents *agents, Agent *agent) {
    agent->leg = leg_free(agent->leg);
    journey_begin_leg(agents, agent);
    if (agent->leg->flow_field)
        place_swaps_note(agents, agent);
}

// Ends the leg where the agent is.
static void arrive(Agents *agents, Agent *agent, bool falls_short) {
    agents->has_fallen_short |=
        (falls_short || agent->leg->falls_short) && !agent->leg->is_finished && !agent->is_stopping;
    if (agent->leg->next) {
        begin_next_leg(agents, agent);
        return;
    }
    if (falls_short || agent->is_stopping)
        journey_drop_legs(agents, agent);
    else
        settle(agents, agent);
}

bool journey_has_free_ground(const Agent *agent) {
    const ClearanceMap *map = agent->clearance_map;
    uint16_t standing = map->standing_clearance[agent->nav_cell];
    return agent->state != AGENT_JOINING &&
           (standing == map->clearance[agent->nav_cell] ||
            standing * map->grid->cell >= STRAIGHT_STEP * agent->body->turn_radius);
}

void journey_stop(const Agents *agents, Agent *agent) {
    if (!agent->leg || agent_is_idle(agent) || agent->state == AGENT_PLANNING ||
        journey_has_free_ground(agent)) {
        journey_drop_legs(agents, agent);
        return;
    }
    while (agent->leg->next)
        agent->leg->next = leg_free(agent->leg->next);
    agent->is_stopping = true;
}

void journey_stay_here(Agents *agents, Agent *agent) {
    agent->leg->place = agent->foot;
    agent->leg->place_cell = agent->nav_cell;
    agent->allowance = 0;
    place_swaps_note(agents, agent);
    arrive(agents, agent, false);
}

bool journey_lose_patience(Agents *agents, Agent *agent) {
    Leg *leg = agent->leg;
    double spent = patience_used(agents, agent);
    if (spent < 1)
        return false;
    double near = NEAR_ENOUGH_RADII * agent->body->turn_radius,
           left = horizontal_distance(agent->foot, leg->place);
    bool is_inside_formation = left <= leg->flow_field->spread;
    bool replan_was_no_help =
        leg->replans && horizontal_distance(agent->foot, leg->replanned_at) <= near;
    bool may_stay =
        (is_inside_formation && (leg->next || leg->is_finished || spent >= PATIENCE_TO_GIVE_UP)) ||
        (left <= near && spent >= PATIENCE_TO_STAY_NEAR);
    bool must_give_up = spent >= (replan_was_no_help ? PATIENCE_TO_REPLAN : PATIENCE_TO_GIVE_UP);
    bool may_replan =
        spent >= PATIENCE_TO_REPLAN && leg->replans < MAX_REPLANS && !is_inside_formation;
    if (may_stay) {
        leg->falls_short |= !leg->next && left > leg->group->radius + near;
        journey_stay_here(agents, agent);
    } else if (must_give_up) {
        arrive(agents, agent, true);
    } else if (may_replan) {
        leg->replans++;
        leg->replanned_at = agent->foot;
        agent_enter(agent, AGENT_PLANNING, agents->tick);
    }
    return may_stay || must_give_up || may_replan;
}

void journey_resume(const Agents *agents, Agent *agent) {
    agent->steering.stride = 0;
    if (!agent->leg || (agent->leg->is_finished && agent->allowance <= 0))
        journey_drop_legs(agents, agent);
    else
        agent_enter(agent, AGENT_WALKING, agents->tick);
}

// On ragged ground, a waypoint's places are in nooks that are not worth a visit.
static bool passes_waypoint(const Agent *agent) {
    const Leg *leg = agent->leg;
    return leg->next && leg->group->is_ragged &&
           flow_field_distance(leg->flow_field, agent->nav_cell) <=
               leg->group->radius / 2 + agent->body->turn_radius;
}

// A waypoint need only be passed closely.
void journey_check_arrival(Agents *agents, Agent *agent) {
    const double exact_radii = 1e-3;
    double near = agent->body->turn_radius * (agent->leg->next ? 1 : exact_radii);
    Vec3 left = horizontal_offset(agent->foot, agent->course.target);
    if (agent->state == AGENT_JOINING &&
        vec3_length(left) <= agent->clearance_map->grid->cell / 4) {
        agent_use_map(agent, agent->clearance_map);
        agent->nav_cell = agent->leg->start_cell;
        agent_enter(agent, AGENT_WALKING, agents->tick);
    } else if ((agent->course.sees_place && vec3_dot(left, left) <= near * near) ||
               passes_waypoint(agent)) {
        arrive(agents, agent, false);
    }
}
