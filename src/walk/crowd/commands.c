// The half of crowd.h that gives and takes away orders.
#include "walk/crowd/crowd.h"

#include "walk/crowd/formation.h"
#include "walk/crowd/journey.h"
#include "walk/crowd/leg_planning.h"
#include "walk/crowd/roster.h"
#include "walk/stacks.h"

// A large army sets out over several ticks, so that its agents do not all decide in one.
enum { STARTS_PER_TICK = 2048, MAX_DELAY_TICKS = 30 };
// A group stands at a point if none of it is more than this many times as far out as in a block.
#define LOOSE_RADIUS_RATIO 1.6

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
static bool changes_nothing(const Crowd *crowd, const Party *party, const Order *order,
                            GroupRules rules) {
    const PastOrder *past = &crowd->past_orders.items[party->first];
    double tolerance = party->spacing / (party->count > 1 ? 2 : 16);
    if (order->type != ORDER_POINT || (order->is_queued && !party->is_at_rest))
        return false;
    if (past->id && party->shares_past_order && past->size == party->count &&
        vec3_length(vec3_sub(vec3_from(past->point), order->ends[0])) <= tolerance &&
        past->keeps_arrangement == rules.keeps_arrangement)
        return true;
    return party->count > 1 && party->is_at_rest &&
           horizontal_distance(party->center, order->ends[0]) <= tolerance &&
           stands_close(crowd, party, order->ends[0]);
}

// Returns whether the leg is the agent's current one.
static bool add_leg(Agent *agent, Leg *leg) {
    bool is_queued = leg->group->order.is_queued && !agent->is_stopping && agent->leg &&
                     !agent->leg->is_finished && !agent_is_idle(agent);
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
        agent = agent ? agent : roster_add(crowd, slot);
        crowd->past_orders.items[slot] =
            (PastOrder){is_repeatable ? group->id : 0,
                        group->size,
                        {(float)order->ends[0].x, (float)order->ends[0].y, (float)order->ends[0].z},
                        group->rules.keeps_arrangement};
        if (!add_leg(agent, leg))
            continue;
        *starts_now = true;
        journey_begin_leg(agents, agent);
        agent->next_decision = agents->tick + 1 + slot % delays;
        agent->stepped_at = agents->tick;
        roster_show_walking(agents->level, agent, true);
    }
    return true;
}

// A group that was sent to where the party stood, and so can now have its places there; or NULL.
static Group *group_heading_for(const Agents *agents, const Party *party, const Group *own) {
    for (size_t i = 0; i < agents->list.count; i++) {
        const Leg *leg = agents->list.items[i].leg;
        Group *group = leg && leg->flow_field ? leg->group : NULL;
        if (group && group != own && !group->rules.keeps_arrangement &&
            group->unfinished == group->size &&
            horizontal_distance(order_goal(&group->order), party->center) < sqrt(party->area / 2))
            return group;
    }
    return NULL;
}

// A crowd's walk turns on the last digit of its goal. So a block's is rounded, to a small share of
// its spacing, and a script that names the place to a few digits repeats the play.
static Vec3 rounded_goal(Vec3 goal, double spacing) {
    const int bits_under_spacing = 4;
    int exponent = 0;
    frexp(spacing, &exponent);
    double step = ldexp(1, exponent - bits_under_spacing);
    return (Vec3){step * round(goal.x / step), goal.y, step * round(goal.z / step)};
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
    if (crowd_is_empty(crowd) && !roster_start_tracking(crowd, level, first))
        return false;
    Party party = survey_party(crowd, level, first);
    if (changes_nothing(crowd, &party, order, rules)) {
        *count = party.count;
        return true;
    }
    Group *group = ARRAY_RESERVE(&agents->list, agents->list.count + party.count)
                       ? malloc(sizeof *group)
                       : NULL;
    if (!group)
        return false;
    rules.keeps_arrangement &= order->type == ORDER_POINT;
    *group = (Group){.references = 1,
                     .id = ++crowd->order_count,
                     .size = (uint32_t)party.count,
                     .order = *order,
                     .rules = rules,
                     .slowest_speed = party.slowest_speed};
    if (party.count > 1 && order->type == ORDER_POINT && !rules.keeps_arrangement)
        group->order.ends[0] = rounded_goal(order->ends[0], party.spacing);
    bool starts_now = false, has_memory = enlist(crowd, group, first, &starts_now);
    size_t dropped = 0;
    if (starts_now)
        has_memory &=
            leg_planning_plan(agents, crowd->planner, picker, group, PLAN_ALL, count, &dropped);
    else
        *count = group->unfinished;
    if (dropped)
        crowd->past_orders.items[first].id = 0;
    // The party is leaving, so a group on its way here is planned again to use that ground.
    Group *incoming =
        starts_now && party.is_at_rest ? group_heading_for(agents, &party, group) : NULL;
    if (incoming)
        has_memory &= leg_planning_plan(agents, crowd->planner, picker, incoming, PLAN_ALL,
                                        &(size_t){0}, &dropped);
    crowd->agents.has_fallen_short |= *count && dropped;
    group_release(group);
    roster_remove_done(agents);
    return has_memory;
}

void crowd_stop(Crowd *crowd, const Scene *scene) {
    for (size_t i = 0; i < crowd->agents.list.count; i++) {
        Agent *agent = &crowd->agents.list.items[i];
        if (!takes_order(scene, agent->slot))
            continue;
        journey_stop(&crowd->agents, agent);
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
            roster_release(agent);
            agent->shows_walking = false; // Its clip is now for the other to choose.
        }
    }
    roster_remove_done(&crowd->agents);
}
