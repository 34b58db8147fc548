#include "walk/crowd/crowd.h"

#include "input/event.h"
#include "walk/crowd/formation.h"
#include "walk/crowd/leg_planning.h"
#include "walk/crowd/passing.h"
#include "walk/crowd/patience.h"
#include "walk/stacks.h"

#include <string.h>

// A large army sets out over several ticks, so that its agents do not all decide in one.
enum { STARTS_PER_TICK = 2048, MAX_DELAY_TICKS = 30 };
// An agent that is stuck waits this long for others to join it in asking for a new route.
enum { REPLAN_DELAY_TICKS = 30 };
// A unit that has stood for this long stops playing its walk clip.
enum { STILL_TICKS = 15 };
// No more paths are sought in a tick once so many cells have been expanded.
enum { LEAST_EXPANSIONS = 4000, EXPANSIONS_PER_AGENT = 4 };
// How often groups look out for each other.
enum { PASSING_TICKS = 12 };
// A group stands at a point if none of it is more than this many times as far out as in a block.
#define LOOSE_RADIUS_RATIO 1.6

// ---- The table of agents.

static void put_footprint(Crowd *crowd, Slot slot) {
    const Level *level = crowd->agents.level;
    const Body *body = planner_body_of(crowd->planner, level, slot);
    Footprint footprint =
        footprint_at(body, body_foot(body, &level->scene.transforms[slot]), body->ahead);
    proximity_grid_put(&crowd->agents.occupancy, slot, &footprint);
}

static bool start_tracking(Crowd *crowd, Level *level, Slot typical) {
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
            put_footprint(crowd, slot);
    agents->bodies = crowd->planner->bodies.items;
    agents->longest_stride = 0;
    return crowd->is_tracking = true;
}

// The list must have room.
static Agent *add_agent(Crowd *crowd, Slot slot) {
    Agents *agents = &crowd->agents;
    const Scene *scene = &agents->level->scene;
    Body *body = planner_body_of(crowd->planner, agents->level, slot);
    Agent *agent = &agents->list.items[agents->list.count++];
    agents->index_of.items[slot] = (uint32_t)agents->list.count;
    *agent = (Agent){slot,
                     AGENT_SETTLING,
                     body,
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

static void show_walking(Level *level, Agent *agent, bool is_walking) {
    if (agent->shows_walking != is_walking)
        animator_set_walking(level->animator, &level->scene, agent->slot, is_walking);
    agent->shows_walking = is_walking;
}

static void clear_agent(Agent *agent) {
    while (agent->leg)
        agent->leg = leg_free(agent->leg);
    clearance_map_release(agent->clearance_map);
    agent->clearance_map = NULL;
}

static bool is_done(const Agent *agent) {
    return agent->leg ? agent->state == AGENT_RESTING && !agent->leg->group->unfinished
                      : agent->state == AGENT_RESTING || !agent->clearance_map;
}

static void remove_done(Agents *agents) {
    size_t kept = 0;
    for (size_t i = 0; i < agents->list.count; i++) {
        Agent *agent = &agents->list.items[i];
        if (is_done(agent)) {
            show_walking(agents->level, agent, false);
            clear_agent(agent);
            agents->index_of.items[agent->slot] = 0;
        } else if (kept++ != i) {
            agents->list.items[kept - 1] = *agent;
            agents->index_of.items[agent->slot] = (uint32_t)kept;
        }
    }
    agents->list.count = kept;
}

// ---- Orders.

// What the selected units that can move have in common.
typedef struct {
    size_t count;
    Slot first;
    Vec3 center;
    double spacing, area; // the mean, and the sum of the squares
    float slowest_speed;
    bool shares_past_order, is_at_rest;
} Party;

static Party survey_party(Crowd *crowd, const Level *level, Slot first) {
    const Scene *scene = &level->scene;
    Party party = {
        .first = first, .slowest_speed = INFINITY, .shares_past_order = true, .is_at_rest = true};
    for (Slot slot = first; slot < scene->count; slot++) {
        if (!takes_order(scene, slot))
            continue;
        const Agent *agent = agents_find(&crowd->agents, slot);
        double spacing = formation_spacing(planner_body_of(crowd->planner, level, slot));
        party.count++;
        party.center =
            vec3_add(party.center, footprint_center(agents_footprint(&crowd->agents, slot)));
        party.spacing += spacing;
        party.area += spacing * spacing;
        party.slowest_speed = MIN(party.slowest_speed, scene->entities[slot].speed);
        party.shares_past_order &=
            crowd->past_orders.items[slot].id == crowd->past_orders.items[first].id;
        party.is_at_rest &= !agent || agent->state == AGENT_RESTING;
    }
    party.center = vec3_scale(party.center, 1 / (double)party.count);
    party.spacing /= (double)party.count;
    return party;
}

static bool stands_close(const Crowd *crowd, const Party *party, Vec3 goal) {
    const Level *level = crowd->agents.level;
    double radius = LOOSE_RADIUS_RATIO * sqrt(party->area / 2);
    for (Slot slot = party->first; slot < level->scene.count; slot++) {
        if (!takes_order(&level->scene, slot))
            continue;
        const Footprint *footprint = agents_footprint(&crowd->agents, slot);
        double distance = horizontal_distance(footprint_center(footprint), goal);
        double slack = footprint->high - footprint->low + MAX_GROUND_SLOPE * distance;
        if (distance > radius || fabs(footprint->low - goal.y) > slack)
            return false;
    }
    return true;
}

// Whether the units are at the order's point already, or on their way to it together.
static bool changes_nothing(const Crowd *crowd, const Party *party, const Order *order) {
    const PastOrder *past = &crowd->past_orders.items[party->first];
    double tolerance = party->spacing / (party->count > 1 ? 2 : 16);
    if (order->type != ORDER_POINT || (order->is_queued && !party->is_at_rest))
        return false;
    if (past->id && party->shares_past_order && past->size == party->count &&
        horizontal_distance((Vec3){past->x, 0, past->z}, order->ends[0]) <= tolerance)
        return true;
    return party->count > 1 && party->is_at_rest &&
           horizontal_distance(party->center, order->ends[0]) <= tolerance &&
           stands_close(crowd, party, order->ends[0]);
}

// Returns whether the leg is the agent's current one.
static bool add_leg(Agent *agent, Leg *leg) {
    bool is_queued =
        leg->group->order.is_queued && !agent->is_stopping && agent->leg && !agent_is_idle(agent);
    Leg **link = &agent->leg;
    while (*link && is_queued)
        link = &(*link)->next;
    while (*link)
        *link = leg_free(*link);
    *link = leg;
    agent->is_stopping = false;
    return !is_queued;
}

static bool enlist(Crowd *crowd, Group *group, Slot first, bool *starts_now) {
    Agents *agents = &crowd->agents;
    const Scene *scene = &agents->level->scene;
    const Order *order = &group->order;
    bool is_repeatable = order->type == ORDER_POINT && !order->is_queued;
    uint32_t delays = MIN(group->size / STARTS_PER_TICK + 1, MAX_DELAY_TICKS);
    for (Slot slot = first; slot < scene->count; slot++) {
        if (!takes_order(scene, slot))
            continue;
        Leg *leg = leg_create(group);
        if (!leg)
            return false;
        Agent *agent = agents_find(agents, slot);
        agent = agent ? agent : add_agent(crowd, slot);
        crowd->past_orders.items[slot] =
            (PastOrder){is_repeatable ? group->id : 0, group->size, (float)order->ends[0].x,
                        (float)order->ends[0].z};
        if (!add_leg(agent, leg))
            continue;
        *starts_now = true;
        behavior_begin_leg(agents, agent);
        agent->next_decision = agents->tick + 1 + slot % delays;
        agent->stepped_at = agents->tick;
        show_walking(agents->level, agent, true);
    }
    return true;
}

// A group that was sent to where the party stood, and so can now have its places there; or NULL.
static Group *group_bound_for(const Agents *agents, const Party *party, const Group *own) {
    for (size_t i = 0; i < agents->list.count; i++) {
        const Leg *leg = agents->list.items[i].leg;
        Group *group = leg && leg->flow_field ? leg->group : NULL;
        if (group && group != own && group->unfinished == group->size &&
            horizontal_distance(order_goal(&group->order), party->center) < sqrt(party->area / 2))
            return group;
    }
    return NULL;
}

static Slot first_to_take_order(const Scene *scene) {
    Slot slot = 0;
    while (slot < scene->count && !takes_order(scene, slot))
        slot++;
    return slot < scene->count ? slot : NO_SLOT;
}

bool crowd_give(Crowd *crowd, Level *level, const Picker *picker, const Order *order,
                GroupRules rules, size_t *count) {
    Agents *agents = &crowd->agents;
    Slot first = first_to_take_order(&level->scene);
    *count = 0;
    if (first == NO_SLOT)
        return true;
    if (crowd_is_empty(crowd) && !start_tracking(crowd, level, first))
        return false;
    Party party = survey_party(crowd, level, first);
    if (changes_nothing(crowd, &party, order)) {
        *count = party.count;
        return true;
    }
    Group *group = ARRAY_RESERVE(&agents->list, agents->list.count + party.count)
                       ? malloc(sizeof *group)
                       : NULL;
    if (!group)
        return false;
    rules.keeps_arrangement &= order->type == ORDER_POINT;
    *group = (Group){1,
                     0,
                     ++crowd->order_count,
                     (uint32_t)party.count,
                     *order,
                     rules,
                     .slowest_speed = party.slowest_speed};
    bool starts_now = false, has_memory = enlist(crowd, group, first, &starts_now);
    size_t dropped = 0;
    if (starts_now)
        has_memory &=
            leg_planning_plan(agents, crowd->planner, picker, group, PLAN_ALL, count, &dropped);
    else
        *count = party.count;
    crowd->behavior.has_fallen_short |= *count && dropped;
    if (dropped)
        crowd->past_orders.items[first].id = 0;
    Group *heir = starts_now && party.is_at_rest ? group_bound_for(agents, &party, group) : NULL;
    if (heir)
        has_memory &= leg_planning_plan(agents, crowd->planner, picker, heir, PLAN_ALL,
                                        &(size_t){0}, &dropped);
    group_release(group);
    remove_done(agents);
    return has_memory;
}

void crowd_stop(Crowd *crowd, const Scene *scene) {
    for (size_t i = 0; i < crowd->agents.list.count; i++) {
        Agent *agent = &crowd->agents.list.items[i];
        if (!takes_order(scene, agent->slot))
            continue;
        behavior_stop(&crowd->agents, agent);
        crowd->past_orders.items[agent->slot].id = 0;
    }
}

void crowd_dismiss(Crowd *crowd, const Scene *scene) {
    for (Slot slot = 0; slot < crowd->past_orders.count; slot++) {
        if (!takes_order(scene, slot))
            continue;
        crowd->past_orders.items[slot].id = 0;
        Agent *agent = agents_find(&crowd->agents, slot);
        if (agent) {
            clear_agent(agent);
            agent->shows_walking = false; // Its clip is now for the other to choose.
        }
    }
    remove_done(&crowd->agents);
}

// ---- Ticks.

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
    Agent *agent = add_agent(crowd, summons.slot);
    if (map->grid == crowd->planner->nav_cache.grid)
        map = planner_clearance_map(crowd->planner, agent->body->height, agent->body->height);
    if (map && agent_use_map(agent, map) &&
        agent->foot.y <= ground_height(map->grid, agent->nav_cell, agent->foot, NULL) + map->step) {
        agent->yields_to = summons.claimant;
        patience_reset(agents, agent, 0);
        crowd->past_orders.items[summons.slot].id = 0;
    } else {
        clear_agent(agent);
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
    show_walking(agents->level, agent,
                 agent->state != AGENT_RESTING && agents->tick < agent->stepped_at + STILL_TICKS);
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
    behavior->has_fallen_short |= dropped > 0;
    remove_done(agents);
    return !behavior->lacks_memory;
}

bool crowd_take_shortfall(Crowd *crowd) {
    bool has_fallen_short = crowd->behavior.has_fallen_short;
    crowd->behavior.has_fallen_short = false;
    if (has_fallen_short)
        memset(crowd->past_orders.items, 0,
               crowd->past_orders.count * sizeof *crowd->past_orders.items);
    return has_fallen_short;
}

void crowd_note_moved(Crowd *crowd, Slot slot) {
    if (crowd->is_tracking)
        put_footprint(crowd, slot);
}

void crowd_free(Crowd *crowd) {
    for (size_t i = 0; i < crowd->agents.list.count; i++)
        clear_agent(&crowd->agents.list.items[i]);
    ARRAY_FREE(&crowd->agents.list);
    ARRAY_FREE(&crowd->agents.index_of);
    ARRAY_FREE(&crowd->past_orders);
    ARRAY_FREE(&crowd->behavior.summonses);
    free(crowd->behavior.search);
    path_finder_free(&crowd->behavior.finder);
    proximity_grid_free(&crowd->agents.occupancy);
    proximity_grid_free(&crowd->agents.places);
}
