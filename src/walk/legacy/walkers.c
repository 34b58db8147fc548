#include "walk/legacy/walkers.h"

#include "input/event.h"
#include "walk/legacy/walker_plan.h"
#include "walk/stacks.h"

// A large army sets out over several ticks, so that its walkers do not all choose a target in one.
enum { STARTS_PER_TICK = 512, MAX_DELAY_TICKS = 30 };

static WalkerLeg *last_leg(const Walker *walker) {
    WalkerLeg *leg = walker->leg;
    while (leg->next)
        leg = leg->next;
    return leg;
}

// The slot's walker, or NULL. `next` is a cursor into the list: start it at 0, and ask for slots in
// rising order.
static Walker *walker_of(const Walkers *walkers, size_t *next, Slot slot) {
    while (*next < walkers->list.count && walkers->list.items[*next].slot < slot)
        ++*next;
    return *next < walkers->list.count && walkers->list.items[*next].slot == slot
               ? &walkers->list.items[*next]
               : NULL;
}

// An entity's kind as one bit of a set. Kinds that are 64 apart share a bit.
static uint64_t kind_bit(const Entity *entity) {
    return 1ull << entity->kind % 64;
}

// Decides which obstacles a route may squeeze past. The allies are those of the first ordered
// unit's team; or if that has none, the teamless entities of any ordered unit's kind. Anything that
// has walked is an ally too, since the ordered units may have been drawn up among such units.
static void mark_allies(Walkers *walkers, const Level *level) {
    Planner *planner = walkers->planner;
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
        bool has_walked = walkers->planner->bodies.items[other->slot].has_walked;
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

// `walker` is the slot's, or NULL. A halt is only for units that are walking.
static bool is_ordered(const Request *request, const Scene *scene, Slot slot,
                       const Walker *walker) {
    if (request->is_replan)
        return walker && walker->leg->order_id == request->order_id;
    return takes_order(scene, slot) && (walker || request->order.type != ORDER_HALT);
}

// Sorts every entity that is not static into the planner's `units` or its `obstacles`. A unit that
// is walking counts as being where its last leg ends. Returns false if memory runs out.
static bool gather_units(Walkers *walkers, const Level *level, const Request *request) {
    const Scene *scene = &level->scene;
    Planner *planner = walkers->planner;
    if (!planner_reserve_bodies(planner, scene) ||
        !ARRAY_RESERVE(&planner->units, MAX(scene->selected_count, walkers->list.count)))
        return false;
    planner->obstacles.count = 0;
    size_t next = 0;
    for (Slot slot = 0; slot < scene->count; slot++) {
        if (is_static(level, slot))
            continue;
        const Body *body = planner_body_of(walkers->planner, level, slot);
        const Walker *walker = walker_of(walkers, &next, slot);
        Vec3 foot = walker ? walker->foot : body_foot(body, &scene->transforms[slot]),
             end = walker ? last_leg(walker)->place : foot;
        Footprint stay = walker ? footprint_of_disc(end, body->turn_radius, body->height)
                                : footprint_of_body(body, foot);
        if (is_ordered(request, scene, slot, walker))
            planner->units.items[planner->units.count++] =
                (OrderedUnit){slot, body, .from = appends_legs(request) ? end : foot, .stay = stay};
        else if (!ARRAY_PUSH(&planner->obstacles, (Obstacle){slot, stay, .is_standing = !walker}))
            return false;
    }
    mark_allies(walkers, level);
    return true;
}

static void put_walking(Walkers *walkers, const Walker *walker) {
    const Body *body = &walkers->planner->bodies.items[walker->slot];
    Footprint footprint = footprint_of_disc(walker->foot, walker_radius(body), body->height);
    proximity_grid_put(&walkers->proximity_grid, walker->slot, &footprint);
}

static void put_standing(Walkers *walkers, const Scene *scene, Slot slot) {
    const Body *body = &walkers->planner->bodies.items[slot];
    Footprint footprint = footprint_of_body(body, body_foot(body, &scene->transforms[slot]));
    proximity_grid_put(&walkers->proximity_grid, slot, &footprint);
}

// Makes a leg for each ordered unit that got a route, linked in slot order at *legs. They are all
// allocated here, so that start_legs cannot fail halfway. Returns false if memory runs out.
static bool make_legs(Walkers *walkers, const Request *request, WalkerLeg **legs) {
    const Planner *planner = walkers->planner;
    for (size_t i = planner->units.count; i-- > 0;) {
        const OrderedUnit *unit = &planner->units.items[i];
        if (!unit->flow_field)
            continue;
        WalkerLeg *leg = malloc(sizeof *leg);
        if (!leg)
            return false;
        *leg = (WalkerLeg){.next = *legs,
                           .flow_field = unit->flow_field,
                           .start = unit->start,
                           .nav_cell = unit->nav_cell,
                           .place = unit->place,
                           .facing = unit->facing,
                           .length = unit->length,
                           .order = request->order,
                           .order_id = request->order_id,
                           .landings_known = walkers->landings.count};
        leg->flow_field->references++;
        *legs = leg;
    }
    return true;
}

// Puts `leg` in place of the walker's current one. A new order drops the later legs too.
static void replace_leg(Walker *walker, WalkerLeg *leg, bool keeps_later_legs) {
    if (keeps_later_legs) {
        ASSERT(walker->leg); // Only a walker that is under way is planned again.
        leg->next = walker->leg->next;
        walker->leg->next = NULL;
    }
    walker_leg_free(walker->leg);
    walker->leg = leg;
}

// Merges new walkers into the list, from the back. Both are in slot order.
static void merge_walkers(Walkers *walkers, const Walker *fresh, size_t added) {
    Walker *list = walkers->list.items;
    size_t old = walkers->list.count;
    walkers->list.count += added;
    ASSERT(list + walkers->list.count <= fresh);
    for (size_t to = walkers->list.count; added;) {
        if (old && list[old - 1].slot > fresh[added - 1].slot)
            list[--to] = list[--old];
        else
            list[--to] = fresh[--added];
    }
}

// Hands the legs to their units, and returns how many there were. New walkers are first collected
// at the far end of the list's spare capacity, so that nothing is allocated.
static size_t start_legs(Walkers *walkers, Level *level, const Request *request, WalkerLeg **legs) {
    const Planner *planner = walkers->planner;
    ASSERT(walkers->list.capacity >= walkers->list.count + 2 * planner->units.count);
    Walker *fresh = walkers->list.items + walkers->list.capacity - planner->units.count;
    size_t start_ticks = MIN(planner->units.count / STARTS_PER_TICK + 1, MAX_DELAY_TICKS);
    size_t count = 0, next = 0, added = 0;
    for (size_t i = 0; i < planner->units.count && *legs; i++) {
        const OrderedUnit *unit = &planner->units.items[i];
        if (!unit->flow_field)
            continue;
        WalkerLeg *leg = *legs;
        *legs = leg->next;
        leg->next = NULL;
        ASSERT(leg->flow_field == unit->flow_field && leg->nav_cell == unit->nav_cell);
        Walker *walker = walker_of(walkers, &next, unit->slot);
        if (walker && appends_legs(request)) {
            last_leg(walker)->next = leg;
        } else {
            if (!walker) {
                walker = &fresh[added++];
                *walker = (Walker){unit->slot, .foot = unit->from};
            }
            replace_leg(walker, leg, request->is_replan);
            walker_begin(walker, (int32_t)(count % start_ticks));
        }
        walkers->planner->bodies.items[unit->slot].has_walked = true;
        animator_set_walking(level->animator, &level->scene, unit->slot, true);
        count++;
    }
    merge_walkers(walkers, fresh, added);
    return count;
}

// Plans a request and starts its units. All that can fail comes before any walker changes.
static bool plan(Walkers *walkers, Level *level, const Picker *picker, const Request *request,
                 size_t *count) {
    Planner *planner = walkers->planner;
    const Scene *scene = &level->scene;
    WalkerLeg *legs = NULL;
    *count = planner->units.count = 0;
    bool given = gather_units(walkers, level, request);
    if (!given || !planner->units.count)
        return given;
    given = ARRAY_RESERVE(&walkers->list, walkers->list.count + 2 * planner->units.count) &&
            walker_plan(planner, level, picker, &request->order) &&
            make_legs(walkers, request, &legs) &&
            proximity_grid_reset(&walkers->proximity_grid, scene->count,
                                 planner->units.items[0].body->turn_radius);
    if (given) {
        *count = start_legs(walkers, level, request, &legs);
        for (Slot slot = 0; slot < scene->count; slot++)
            if (!is_static(level, slot))
                put_standing(walkers, scene, slot);
        for (size_t i = 0; i < walkers->list.count; i++)
            put_walking(walkers, &walkers->list.items[i]);
    }
    walker_leg_free(legs);
    for (size_t i = 0; i < planner->units.count; i++)
        flow_field_release(planner->units.items[i].flow_field);
    return given;
}

bool walkers_give(Walkers *walkers, Level *level, const Picker *picker, const Order *order,
                  size_t *count) {
    bool given =
        plan(walkers, level, picker, &(Request){*order, walkers->order_count + 1, false}, count);
    walkers->order_count += given && walkers->planner->units.count;
    return given;
}

bool walkers_note_landing(Walkers *walkers, const Level *level, Slot slot) {
    walkers->planner->nav_cache.is_stale |= is_static(level, slot);
    if (!walkers->list.count) {
        landings_clear(&walkers->landings);
        return true;
    }
    const Body *body = planner_body_of(walkers->planner, level, slot);
    Footprint footprint = footprint_of_body(body, body_foot(body, &level->scene.transforms[slot]));
    return landings_add(&walkers->landings, &level->scene, slot, &footprint);
}

// Plans again the order of the first walker that a landing blocks, so at most one order in a tick.
// A walker that gets no new route keeps its old one. Returns false if memory runs out.
static bool plan_blocked_order(Walkers *walkers, Level *level, const Picker *picker) {
    const Walker *blocked = NULL;
    for (size_t i = 0; walkers->landings.by_slot.count && i < walkers->list.count && !blocked;
         i++) {
        const Walker *walker = &walkers->list.items[i];
        if (landings_block(&walkers->landings, &level->scene, walker,
                           &walkers->planner->bodies.items[walker->slot]))
            blocked = walker;
    }
    if (!blocked)
        return true;
    Request request = {blocked->leg->order, blocked->leg->order_id, .is_replan = true};
    // Even if the planning fails, these landings do not set it off again.
    for (size_t i = 0; i < walkers->list.count; i++)
        if (walkers->list.items[i].leg->order_id == request.order_id)
            walkers->list.items[i].leg->landings_known = walkers->landings.count;
    size_t count = 0;
    return plan(walkers, level, picker, &request, &count);
}

bool walkers_tick(Walkers *walkers, Level *level, const Picker *picker) {
    Scene *scene = &level->scene;
    bool has_memory = plan_blocked_order(walkers, level, picker);
    size_t kept = 0;
    for (size_t i = 0; i < walkers->list.count; i++) {
        Walker *walker = &walkers->list.items[i];
        ASSERT(i + 1 == walkers->list.count || walker->slot < walker[1].slot);
        Body *body = &walkers->planner->bodies.items[walker->slot];
        double stride = (double)scene->entities[walker->slot].speed / TICKS_PER_SECOND;
        bool goes_on = walker_step(walker, body, stride, &walkers->proximity_grid);
        Transform transform = body_transform(body, walker->foot);
        scene_move(scene, walker->slot, &transform);
        if (goes_on) {
            put_walking(walkers, walker);
            if (kept++ != i)
                walkers->list.items[kept - 1] = *walker;
            continue;
        }
        put_standing(walkers, scene, walker->slot);
        animator_set_walking(level->animator, scene, walker->slot, false);
        walker_leg_free(walker->leg);
    }
    walkers->list.count = kept;
    return has_memory;
}

void walkers_dismiss(Walkers *walkers, const Scene *scene) {
    size_t kept = 0;
    for (size_t i = 0; i < walkers->list.count; i++) {
        if (takes_order(scene, walkers->list.items[i].slot))
            walker_leg_free(walkers->list.items[i].leg);
        else
            walkers->list.items[kept++] = walkers->list.items[i];
    }
    walkers->list.count = kept;
}

void walkers_free(Walkers *walkers) {
    for (size_t i = 0; i < walkers->list.count; i++)
        walker_leg_free(walkers->list.items[i].leg);
    ARRAY_FREE(&walkers->list);
    proximity_grid_free(&walkers->proximity_grid);
    landings_free(&walkers->landings);
}
