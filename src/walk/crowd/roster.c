#include "walk/crowd/roster.h"

#include "input/event.h"

#include <string.h>

void roster_put_footprint(Crowd *crowd, Slot slot) {
    const Level *level = crowd->agents.level;
    const Body *body = planner_body_of(crowd->planner, level, slot);
    Footprint footprint =
        footprint_at(body, body_foot(body, &level->scene.transforms[slot]), body->ahead);
    proximity_grid_put(&crowd->agents.occupancy, slot, &footprint);
}

bool roster_start_tracking(Crowd *crowd, Level *level, Slot typical) {
    Agents *agents = &crowd->agents;
    size_t count = level->scene.count;
    agents->level = level;
    crowd->behavior.agents = agents;
    if (!crowd->behavior.search)
        crowd->behavior.search = maneuver_search_create();
    if (!crowd->behavior.search || !planner_reserve_bodies(crowd->planner, &level->scene) ||
        !ARRAY_RESERVE(&agents->index_of, count) || !ARRAY_RESERVE(&crowd->past_orders, count))
        return false;
    double radius = planner_body_of(crowd->planner, level, typical)->turn_radius;
    if (!proximity_grid_reset(&agents->occupancy, count, radius) ||
        !proximity_grid_reset(&agents->places, count, radius))
        return false;
    if (!agents->index_of.count) {
        memset(agents->index_of.items, 0, count * sizeof *agents->index_of.items);
        memset(crowd->past_orders.items, 0, count * sizeof *crowd->past_orders.items);
        agents->index_of.count = crowd->past_orders.count = count;
    }
    for (Slot slot = 0; slot < count; slot++)
        if (!is_static(level, slot))
            roster_put_footprint(crowd, slot);
    agents->bodies = crowd->planner->bodies.items;
    agents->longest_stride = 0;
    return crowd->is_tracking = true;
}

Agent *roster_add(Crowd *crowd, Slot slot) {
    Agents *agents = &crowd->agents;
    const Scene *scene = &agents->level->scene;
    Body *body = planner_body_of(crowd->planner, agents->level, slot);
    Agent *agent = &agents->list.items[agents->list.count++];
    agents->index_of.items[slot] = (uint32_t)agents->list.count;
    *agent = (Agent){slot,
                     AGENT_SETTLING,
                     body,
                     .is_patient = true,
                     .is_vehicle = body_is_vehicle(body),
                     .full_stride = scene->entities[slot].speed / TICKS_PER_SECOND,
                     .foot = body_foot(body, &scene->transforms[slot]),
                     .wanted = body->ahead,
                     .steering.direction = body->ahead,
                     .yields_to = NO_SLOT,
                     .blocker = NO_SLOT,
                     .bumped = NO_SLOT,
                     .stepped_at = agents->tick,
                     .contact_count = MAX_CONTACTS + 1};
    body->keeps_heading = true;
    if (agent->full_stride > agents->longest_stride) {
        agents->longest_stride = agent->full_stride;
        for (size_t i = 0; i < agents->list.count; i++)
            agents->list.items[i].contact_count = MAX_CONTACTS + 1;
    }
    return agent;
}

void roster_show_walking(Level *level, Agent *agent, bool is_walking) {
    if (agent->shows_walking != is_walking)
        animator_set_walking(level->animator, &level->scene, agent->slot, is_walking);
    agent->shows_walking = is_walking;
}

void roster_release(Agent *agent) {
    while (agent->leg)
        agent->leg = leg_free(agent->leg);
    clearance_map_release(agent->clearance_map);
    agent->clearance_map = NULL;
}

static bool is_done(const Agent *agent) {
    return agent->leg ? agent->state == AGENT_RESTING && !agent->leg->group->unfinished
                      : agent->state == AGENT_RESTING || !agent->clearance_map;
}

void roster_remove_done(Agents *agents) {
    size_t kept = 0;
    for (size_t i = 0; i < agents->list.count; i++) {
        Agent *agent = &agents->list.items[i];
        if (is_done(agent)) {
            roster_show_walking(agents->level, agent, false);
            roster_release(agent);
            agents->index_of.items[agent->slot] = 0;
        } else if (kept++ != i) {
            agents->list.items[kept - 1] = *agent;
            agents->index_of.items[agent->slot] = (uint32_t)kept;
        }
    }
    agents->list.count = kept;
}
