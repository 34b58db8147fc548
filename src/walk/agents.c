#include "walk/agents.h"

#include "input/event.h"
#include "walk/stacks.h"

// A large army sets out over several ticks, so that its agents do not all choose a target in one.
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

// The slot's agent, or NULL. `next` is a cursor into the list: start it at 0, and ask for slots in
// rising order.
static Agent *agent_of(const Agents *agents, size_t *next, Slot slot) {
    while (*next < agents->list.count && agents->list.items[*next].slot < slot)
        ++*next;
    return *next < agents->list.count && agents->list.items[*next].slot == slot
               ? &agents->list.items[*next]
               : NULL;
}

// An entity's kind as one bit of a set. Kinds that are 64 apart share a bit.
static uint64_t kind_bit(const Entity *entity) {
    return 1ull << entity->kind % 64;
}

// Decides which obstacles a route may squeeze past. The allies are those of the first ordered
// unit's team; or if that has none, the teamless entities of any ordered unit's kind. Anything that
// has walked is an ally too, since the ordered units may have been drawn up among such units.
static void mark_allies(Agents *agents, const Level *level) {
    Planner *planner = &agents->planner;
    const Entity *entities = level->scene.entities;
    const uint32_t *teams = level->team_of.items;
    uint64_t kinds = 0;
    for (size_t i = 0; i < planner->units.count; i++)
        kinds |= kind_bit(&entities[planner->units.items[i].slot]);
    uint32_t team = teams && planner->units.count ? teams[planner->units.items[0].slot] : NO_TEAM;
    for (size_t i = 0; i < planner->obstacles.count; i++) {
        Obstacle *other = &planner->obstacles.items[i];
        bool is_same_team = (teams ? teams[other->slot] : NO_TEAM) == team;
        bool is_same_kind = kinds & kind_bit(&entities[other->slot]);
        bool has_walked = agents->bodies.items[other->slot].has_walked;
        other->is_ally = has_walked || (is_same_team && (team != NO_TEAM || is_same_kind));
    }
}

// An order to plan: a new one for the selected units, or an old one again for those still on it.
typedef struct {
    Order order;
    uint32_t order_id;
    bool is_replan;
} Request;

// Whether the new legs go after the units' present ones, rather than in their place.
static bool appends_legs(const Request *request) {
    return request->order.is_queued && !request->is_replan;
}

// `agent` is the slot's, or NULL. A halt is only for units that are walking.
static bool is_ordered(const Request *request, const Scene *scene, Slot slot, const Agent *agent) {
    if (request->is_replan)
        return agent && agent->leg->order_id == request->order_id;
    return takes_order(scene, slot) && (agent || request->order.type != ORDER_HALT);
}

// Sorts every entity that is not static into the planner's `units` or its `obstacles`. A unit that
// is walking counts as being where its last leg ends. Returns false if memory runs out.
static bool gather_units(Agents *agents, const Level *level, const Request *request) {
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
                (OrderedUnit){slot, body, .from = appends_legs(request) ? end : foot, .stay = stay};
        else if (!ARRAY_PUSH(&planner->obstacles, (Obstacle){slot, stay, .is_standing = !agent}))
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

// Makes a leg for each ordered unit that got a route, linked in slot order at *legs. They are all
// allocated here, so that start_legs cannot fail halfway. Returns false if memory runs out.
static bool make_legs(Agents *agents, const Request *request, Leg **legs) {
    const Planner *planner = &agents->planner;
    for (size_t i = planner->units.count; i-- > 0;) {
        const OrderedUnit *unit = &planner->units.items[i];
        if (!unit->flow_field)
            continue;
        Leg *leg = malloc(sizeof *leg);
        if (!leg)
            return false;
        *leg = (Leg){.next = *legs,
                     .flow_field = unit->flow_field,
                     .start = unit->start,
                     .nav_cell = unit->nav_cell,
                     .place = unit->place,
                     .facing = unit->facing,
                     .length = unit->length,
                     .order = request->order,
                     .order_id = request->order_id,
                     .landings_known = agents->landings.count};
        leg->flow_field->references++;
        *legs = leg;
    }
    return true;
}

// Puts `leg` in place of the agent's current one. A new order drops the later legs too.
static void replace_leg(Agent *agent, Leg *leg, bool keeps_later_legs) {
    if (keeps_later_legs) {
        ASSERT(agent->leg); // Only an agent that is under way is planned again.
        leg->next = agent->leg->next;
        agent->leg->next = NULL;
    }
    leg_free(agent->leg);
    agent->leg = leg;
}

// Merges new agents into the list, from the back. Both are in slot order.
static void merge_agents(Agents *agents, const Agent *fresh, size_t added) {
    Agent *list = agents->list.items;
    size_t old = agents->list.count;
    agents->list.count += added;
    ASSERT(list + agents->list.count <= fresh);
    for (size_t to = agents->list.count; added;) {
        if (old && list[old - 1].slot > fresh[added - 1].slot)
            list[--to] = list[--old];
        else
            list[--to] = fresh[--added];
    }
}

// Hands the legs to their units, and returns how many there were. New agents are first collected at
// the far end of the list's spare capacity, so that nothing is allocated.
static size_t start_legs(Agents *agents, Level *level, const Request *request, Leg **legs) {
    const Planner *planner = &agents->planner;
    ASSERT(agents->list.capacity >= agents->list.count + 2 * planner->units.count);
    Agent *fresh = agents->list.items + agents->list.capacity - planner->units.count;
    size_t start_ticks = MIN(planner->units.count / STARTS_PER_TICK + 1, MAX_DELAY_TICKS);
    size_t count = 0, next = 0, added = 0;
    for (size_t i = 0; i < planner->units.count && *legs; i++) {
        const OrderedUnit *unit = &planner->units.items[i];
        if (!unit->flow_field)
            continue;
        Leg *leg = *legs;
        *legs = leg->next;
        leg->next = NULL;
        ASSERT(leg->flow_field == unit->flow_field && leg->nav_cell == unit->nav_cell);
        Agent *agent = agent_of(agents, &next, unit->slot);
        if (agent && appends_legs(request)) {
            last_leg(agent)->next = leg;
        } else {
            if (!agent) {
                agent = &fresh[added++];
                *agent = (Agent){unit->slot, .foot = unit->from};
            }
            replace_leg(agent, leg, request->is_replan);
            agent_begin(agent, (int32_t)(count % start_ticks));
        }
        agents->bodies.items[unit->slot].has_walked = true;
        animator_set_walking(level->animator, &level->scene, unit->slot, true);
        count++;
    }
    merge_agents(agents, fresh, added);
    return count;
}

// Plans a request and starts its units. All that can fail comes before any agent changes.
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

// Plans again the order of the first agent that a landing blocks, so at most one order in a tick.
// An agent that gets no new route keeps its old one. Returns false if memory runs out.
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
    // Even if the planning fails, these landings do not set it off again.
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
        ASSERT(i + 1 == agents->list.count || agent->slot < agent[1].slot);
        Body *body = &agents->bodies.items[agent->slot];
        double stride = (double)scene->entities[agent->slot].speed / TICKS_PER_SECOND;
        bool goes_on = agent_step(agent, body, stride, &agents->proximity_grid);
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
