#include "walk/crowd/crowd.h"

#include "walk/crowd/leg_planning.h"
#include "walk/crowd/passing.h"
#include "walk/crowd/patience.h"
#include "walk/crowd/roster.h"
#include "walk/stacks.h"

#include <string.h>

// An agent that is stuck waits this long for others to join it in asking for a new route.
enum { REPLAN_DELAY_TICKS = 30 };
// A unit that has stood for this long stops playing its walk clip.
enum { STILL_TICKS = 15 };
// No more paths are sought in a tick once so many cells have been expanded.
enum { LEAST_EXPANSIONS = 4000, EXPANSIONS_PER_AGENT = 4 };
// How often groups look out for each other.
enum { PASSING_TICKS = 12 };

typedef struct {
    const Footprint *own;
    double room;
    bool looks_up;
} RoomQuery;

static bool measure_room(void *context, uint32_t slot, const Footprint *other) {
    (void)slot;
    RoomQuery *query = context;
    const Footprint *upper = query->looks_up ? other : query->own,
                    *lower = query->looks_up ? query->own : other;
    if (upper->low > lower->low && !footprints_share_height(upper, lower) &&
        footprint_penetration(upper, lower) > 0)
        query->room = lesser(query->room, upper->low - lower->high);
    return false;
}

static double vertical_room(const Agents *agents, Slot slot, bool looks_up) {
    RoomQuery query = {agents_footprint(agents, slot), INFINITY, looks_up};
    proximity_grid_find(&agents->occupancy, footprint_center(query.own),
                        footprint_radius(query.own), measure_room, &query);
    return query.room;
}

double crowd_room_below(const Crowd *crowd, Slot slot) {
    return vertical_room(&crowd->agents, slot, false);
}

// A unit does not step aside from under a load, or from where it is off the ground. It walks on its
// own map if it can, since it may be taller than the claimant.
static bool summon(Crowd *crowd, Summons summons) {
    Agents *agents = &crowd->agents;
    if (agents_find(agents, summons.slot) || vertical_room(agents, summons.slot, true) <= CONTACT)
        return true;
    if (!ARRAY_RESERVE(&agents->list, agents->list.count + 1))
        return false;
    ClearanceMap *map = agents_find(agents, summons.claimant)->clearance_map;
    Agent *agent = roster_add(crowd, summons.slot);
    if (map->grid == crowd->planner->nav_cache.grid)
        map = planner_clearance_map(crowd->planner, agent->body->height, agent->body->height);
    if (map && agent_use_map(agent, map) &&
        agent->foot.y <= ground_height(map->grid, agent->nav_cell, agent->foot, NULL) + map->step) {
        agent->yields_to = summons.claimant;
        patience_reset(agents, agent, 0);
        crowd->past_orders.items[summons.slot].id = 0;
    } else {
        roster_release(agent);
    }
    return map;
}

static void move_entity(Agents *agents, const Agent *agent) {
    Transform transform = body_transform(agent->body, agent->foot);
    scene_move(&agents->level->scene, agent->slot, &transform);
    Footprint footprint = footprint_at(agent->body, agent->foot, agent->body->ahead);
    proximity_grid_put(&agents->occupancy, agent->slot, &footprint);
}

static void tick_agent(Crowd *crowd, Agent *agent) {
    Agents *agents = &crowd->agents;
    if (agent->state == AGENT_RESTING && agent->yields_to == NO_SLOT)
        return;
    Vec3 foot = agent->foot, ahead = agent->body->ahead, up = agent->body->up;
    behavior_tick(&crowd->behavior, agent);
    if (!vec3_equal(foot, agent->foot) || !vec3_equal(ahead, agent->body->ahead) ||
        !vec3_equal(up, agent->body->up))
        move_entity(agents, agent);
    roster_show_walking(agents->level, agent,
                        agent->state != AGENT_RESTING &&
                            agents->tick < agent->stepped_at + STILL_TICKS);
}

static bool is_due_for_planning(const Agents *agents, const Agent *agent) {
    return agent->state == AGENT_PLANNING &&
           (!agent->leg->flow_field || agents->tick >= agent->state_since + REPLAN_DELAY_TICKS);
}

bool crowd_tick(Crowd *crowd, const Picker *picker) {
    Agents *agents = &crowd->agents;
    Behavior *behavior = &crowd->behavior;
    Slot waiting = NO_SLOT;
    if (crowd_is_empty(crowd))
        return true;
    agents->tick++;
    if (agents->tick % PASSING_TICKS == 0)
        passing_update(agents);
    behavior->searches_left = 1;
    behavior->finder.expansions = 0;
    behavior->expansions_allowed = MAX(LEAST_EXPANSIONS, EXPANSIONS_PER_AGENT * agents->list.count);
    behavior->lacks_memory = false;
    for (Agent *agent = agents->list.items; agent < agents->list.items + agents->list.count;
         agent++) {
        tick_agent(crowd, agent);
        if (waiting == NO_SLOT && is_due_for_planning(agents, agent))
            waiting = agent->slot;
    }
    for (size_t i = 0; i < behavior->summonses.count; i++)
        behavior->lacks_memory |= !summon(crowd, behavior->summonses.items[i]);
    behavior->summonses.count = 0;
    size_t planned = 0, dropped = 0;
    const Leg *leg = waiting == NO_SLOT ? NULL : agents_find(agents, waiting)->leg;
    if (leg)
        behavior->lacks_memory |=
            !leg_planning_plan(agents, crowd->planner, picker, leg->group,
                               leg->flow_field ? PLAN_HELD : PLAN_ALL, &planned, &dropped);
    agents->has_fallen_short |= dropped > 0;
    roster_remove_done(agents);
    return !behavior->lacks_memory;
}

bool crowd_take_shortfall(Crowd *crowd) {
    bool has_fallen_short = crowd->agents.has_fallen_short;
    crowd->agents.has_fallen_short = false;
    if (has_fallen_short)
        memset(crowd->past_orders.items, 0,
               crowd->past_orders.count * sizeof *crowd->past_orders.items);
    return has_fallen_short;
}

void crowd_note_moved(Crowd *crowd, Slot slot) {
    if (crowd->is_tracking)
        roster_put_footprint(crowd, slot);
}

void crowd_free(Crowd *crowd) {
    for (size_t i = 0; i < crowd->agents.list.count; i++)
        roster_release(&crowd->agents.list.items[i]);
    ARRAY_FREE(&crowd->agents.list);
    ARRAY_FREE(&crowd->agents.index_of);
    ARRAY_FREE(&crowd->past_orders);
    ARRAY_FREE(&crowd->behavior.summonses);
    free(crowd->behavior.search);
    path_finder_free(&crowd->behavior.finder);
    proximity_grid_free(&crowd->agents.occupancy);
    proximity_grid_free(&crowd->agents.places);
}
