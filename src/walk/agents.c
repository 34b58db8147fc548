#include "walk/agents.h"

#include "input/event.h"
#include "walk/stacks.h"

// A great army sets out over a few ticks, so that not all look for their way in one.
enum { STARTS_PER_TICK = 512, MAX_DELAY_TICKS = 30 };

static Body *body_of(Agents *agents, const Level *level, Slot slot) {
    Body *body = &agents->bodies.items[slot];
    if (!body->is_measured)
        *body = body_measure(level, slot);
    return body;
}

static Leg *last_leg(const Agent *agent) {
    Leg *leg = agent->leg;
    while (leg->next)
        leg = leg->next;
    return leg;
}

// `next` goes through the list along with the slots.
static Agent *agent_of(const Agents *agents, size_t *next, Slot slot) {
    while (*next < agents->list.count && agents->list.items[*next].slot < slot)
        ++*next;
    return *next < agents->list.count && agents->list.items[*next].slot == slot
               ? &agents->list.items[*next]
               : NULL;
}

// Those of the recruits' team, or with none of their kinds, and any that has walked: the recruits
// may have been drawn up among them.
static void mark_allies(Agents *agents, const Level *level) {
    Planner *planner = &agents->planner;
    const Entity *entities = level->scene.entities;
    const uint32_t *teams = level->team_of.items;
    uint64_t kinds = 0;
    for (size_t i = 0; i < planner->units.count; i++)
        kinds |= 1ull << entities[planner->units.items[i].slot].kind % 64;
    uint32_t team = teams && planner->units.count ? teams[planner->units.items[0].slot] : NO_TEAM;
    for (size_t i = 0; i < planner->obstacles.count; i++) {
        Obstacle *other = &planner->obstacles.items[i];
        uint32_t own_team = teams ? teams[other->slot] : NO_TEAM;
        other->is_ally =
            agents->bodies.items[other->slot].has_walked ||
            (own_team == team && (team != NO_TEAM || kinds >> entities[other->slot].kind % 64 & 1));
    }
}

// An order to plan: a new one for the selected, or an old one again for those still on it.
typedef struct {
    Order order;
    uint32_t order_id;
    bool is_replan;
} Request;

static bool is_ordered(const Request *request, const Scene *scene, Slot slot, const Agent *agent) {
    if (request->is_replan)
        return agent && agent->leg->order_id == request->order_id;
    return takes_order(scene, slot) && (agent || request->order.type != ORDER_HALT);
}

static bool gather_units(Agents *agents, const Level *level, const Request *request) {
    bool is_queued = request->order.is_queued && !request->is_replan;
    const Scene *scene = &level->scene;
    Planner *planner = &agents->planner;
    if (!ARRAY_RESERVE(&agents->bodies, scene->count) ||
        !ARRAY_RESERVE(&planner->units, MAX(scene->selected_count, agents->list.count)))
        return false;
    while (agents->bodies.count < scene->count)
        agents->bodies.items[agents->bodies.count++] = (Body){0};
    planner->obstacles.count = 0;
    size_t next = 0;
    for (Slot slot = 0; slot < scene->count; slot++) {
        if (is_static(level, slot))
            continue;
        const Body *body = body_of(agents, level, slot);
        const Agent *agent = agent_of(agents, &next, slot);
        Vec3 foot = agent ? agent->foot : body_foot(body, &scene->transforms[slot]),
             end = agent ? last_leg(agent)->place : foot;
        Footprint stay = agent ? footprint_of_disc(end, body->turn_radius, body->height)
                               : footprint_of_body(body, foot);
        if (is_ordered(request, scene, slot, agent))
            planner->units.items[planner->units.count++] =
                (OrderedUnit){slot, body, .from = is_queued ? end : foot, .stay = stay};
        else if (!ARRAY_PUSH(&planner->obstacles, (Obstacle){slot, stay, !agent, false}))
            return false;
    }
    mark_allies(agents, level);
    return true;
}

static void put_walking(Agents *agents, const Agent *agent) {
    const Body *body = &agents->bodies.items[agent->slot];
    Footprint footprint = footprint_of_disc(agent->foot, agent_radius(body), body->height);
    proximity_grid_put(&agents->proximity_grid, agent->slot, &footprint);
}

static void put_standing(Agents *agents, const Scene *scene, Slot slot) {
    const Body *body = &agents->bodies.items[slot];
    Footprint footprint = footprint_of_body(body, body_foot(body, &scene->transforms[slot]));
    proximity_grid_put(&agents->proximity_grid, slot, &footprint);
}

// A leg for each recruit that has a route, in one list.
static bool make_legs(Agents *agents, const Request *request, Leg **legs) {
    const Planner *planner = &agents->planner;
    for (size_t i = planner->units.count; i-- > 0;) {
        const OrderedUnit *unit = &planner->units.items[i];
        Leg *leg = unit->flow_field ? malloc(sizeof *leg) : NULL;
        if (unit->flow_field && !leg)
            return false;
        if (!leg)
            continue;
        *leg = (Leg){*legs,
                     unit->flow_field,
                     unit->start,
                     unit->nav_cell,
                     unit->place,
                     unit->facing,
                     unit->length,
                     request->order,
                     request->order_id,
                     agents->landings.count};
        leg->flow_field->references++;
        *legs = leg;
    }
    return true;
}

// New marches wait at the very end of the list's room, and are then merged in.
static size_t start_legs(Agents *agents, Level *level, const Request *request, Leg **legs) {
    const Planner *planner = &agents->planner;
    size_t count = 0, old = agents->list.count, next = 0, added = 0;
    Agent *fresh = agents->list.items + agents->list.capacity - planner->units.count;
    for (size_t i = 0; i < planner->units.count && *legs; i++) {
        const OrderedUnit *unit = &planner->units.items[i];
        if (!unit->flow_field)
            continue;
        Leg *leg = *legs;
        *legs = leg->next;
        leg->next = NULL;
        Agent *agent = agent_of(agents, &next, unit->slot);
        if (agent && request->order.is_queued && !request->is_replan) {
            last_leg(agent)->next = leg;
        } else {
            if (!agent)
                *(agent = &fresh[added++]) = (Agent){unit->slot, .foot = unit->from};
            if (request->is_replan) { // its later waypoints stay
                leg->next = agent->leg->next;
                agent->leg->next = NULL;
            }
            leg_free(agent->leg);
            agent->leg = leg;
            agent_begin(agent, (int32_t)(count % MIN(planner->units.count / STARTS_PER_TICK + 1,
                                                     MAX_DELAY_TICKS)));
        }
        agents->bodies.items[unit->slot].has_walked = true;
        animator_set_walking(level->animator, &level->scene, unit->slot, true);
        count++;
    }
    agents->list.count += added;
    for (size_t to = agents->list.count; added;)
        agents->list.items[--to] = old && agents->list.items[old - 1].slot > fresh[added - 1].slot
                                       ? agents->list.items[--old]
                                       : fresh[--added];
    return count;
}

static bool plan(Agents *agents, Level *level, const Picker *picker, const Request *request,
                 size_t *count) {
    Planner *planner = &agents->planner;
    const Scene *scene = &level->scene;
    Leg *legs = NULL;
    *count = planner->units.count = 0;
    bool given = gather_units(agents, level, request);
    if (!given || !planner->units.count)
        return given;
    given = ARRAY_RESERVE(&agents->list, agents->list.count + 2 * planner->units.count) &&
            planner_plan(planner, level, picker, &request->order) &&
            make_legs(agents, request, &legs) &&
            proximity_grid_reset(&agents->proximity_grid, scene->count,
                                 planner->units.items[0].body->turn_radius);
    if (given) {
        *count = start_legs(agents, level, request, &legs);
        for (Slot slot = 0; slot < scene->count; slot++)
            if (!is_static(level, slot))
                put_standing(agents, scene, slot);
        for (size_t i = 0; i < agents->list.count; i++)
            put_walking(agents, &agents->list.items[i]);
    }
    leg_free(legs);
    for (size_t i = 0; i < planner->units.count; i++)
        flow_field_release(planner->units.items[i].flow_field);
    return given;
}

bool agents_give(Agents *agents, Level *level, const Picker *picker, const Order *order,
                 size_t *count) {
    bool given =
        plan(agents, level, picker, &(Request){*order, agents->order_count + 1, false}, count);
    agents->order_count += given && agents->planner.units.count;
    return given;
}

bool agents_note_landing(Agents *agents, const Level *level, Slot slot) {
    agents->planner.nav_cache.is_stale |= is_static(level, slot);
    if (!agents->list.count) {
        landings_clear(&agents->landings);
        return true;
    }
    const Body *body = body_of(agents, level, slot);
    Footprint footprint = footprint_of_body(body, body_foot(body, &level->scene.transforms[slot]));
    return landings_add(&agents->landings, &level->scene, slot, &footprint);
}

// At most one order in a tick. A walker that gets no new route keeps its old one.
static bool plan_blocked_order(Agents *agents, Level *level, const Picker *picker) {
    const Agent *blocked = NULL;
    for (size_t i = 0; agents->landings.by_slot.count && i < agents->list.count && !blocked; i++) {
        const Agent *agent = &agents->list.items[i];
        if (landings_block(&agents->landings, &level->scene, agent,
                           &agents->bodies.items[agent->slot]))
            blocked = agent;
    }
    if (!blocked)
        return true;
    Request request = {blocked->leg->order, blocked->leg->order_id, .is_replan = true};
    for (size_t i = 0; i < agents->list.count; i++)
        if (agents->list.items[i].leg->order_id == request.order_id)
            agents->list.items[i].leg->landings_known = agents->landings.count;
    size_t count = 0;
    return plan(agents, level, picker, &request, &count);
}

bool agents_tick(Agents *agents, Level *level, const Picker *picker) {
    Scene *scene = &level->scene;
    bool has_memory = plan_blocked_order(agents, level, picker);
    size_t kept = 0;
    for (size_t i = 0; i < agents->list.count; i++) {
        Agent *agent = &agents->list.items[i];
        Body *body = &agents->bodies.items[agent->slot];
        bool goes_on =
            agent_step(agent, body, (double)scene->entities[agent->slot].speed / TICKS_PER_SECOND,
                       &agents->proximity_grid);
        Transform transform = body_transform(body, agent->foot);
        scene_move(scene, agent->slot, &transform);
        if (goes_on) {
            put_walking(agents, agent);
            if (kept++ != i)
                agents->list.items[kept - 1] = *agent;
            continue;
        }
        put_standing(agents, scene, agent->slot);
        animator_set_walking(level->animator, scene, agent->slot, false);
        leg_free(agent->leg);
    }
    agents->list.count = kept;
    return has_memory;
}

void agents_dismiss(Agents *agents, const Scene *scene) {
    size_t kept = 0;
    for (size_t i = 0; i < agents->list.count; i++) {
        if (takes_order(scene, agents->list.items[i].slot))
            leg_free(agents->list.items[i].leg);
        else
            agents->list.items[kept++] = agents->list.items[i];
    }
    agents->list.count = kept;
    for (Slot slot = 0; slot < agents->bodies.count; slot++)
        agents->bodies.items[slot].is_measured &= !takes_order(scene, slot);
}

void agents_free(Agents *agents) {
    for (size_t i = 0; i < agents->list.count; i++)
        leg_free(agents->list.items[i].leg);
    ARRAY_FREE(&agents->list);
    ARRAY_FREE(&agents->bodies);
    proximity_grid_free(&agents->proximity_grid);
    landings_free(&agents->landings);
    planner_free(&agents->planner);
}
