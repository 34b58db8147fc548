#include "walk/agents.h"

#include "input/event.h"
#include "walk/stacks.h"

// A great army sets out over a few ticks, so that not all look for their way in one.
enum { STARTING_IN_A_TICK = 512, LONGEST_DELAY = 30 };

static Body *body_of(Marches *marches, const Level *level, Slot slot) {
    Body *body = &marches->bodies.items[slot];
    if (!body->is_measured)
        *body = body_measure(level, slot);
    return body;
}

static Leg *last_leg(const March *march) {
    Leg *leg = march->leg;
    while (leg->next)
        leg = leg->next;
    return leg;
}

// `next` goes through the list along with the slots.
static March *march_of(const Marches *marches, size_t *next, Slot slot) {
    while (*next < marches->list.count && marches->list.items[*next].slot < slot)
        ++*next;
    return *next < marches->list.count && marches->list.items[*next].slot == slot
               ? &marches->list.items[*next]
               : NULL;
}

// Those of the recruits' team, or with none of their kinds, and any that has walked: the recruits
// may have been drawn up among them.
static void find_comrades(Marches *marches, const Level *level) {
    Planner *planner = &marches->planner;
    const Entity *entities = level->scene.entities;
    const uint32_t *teams = level->team_of.items;
    uint64_t kinds = 0;
    for (size_t i = 0; i < planner->recruits.count; i++)
        kinds |= 1ull << entities[planner->recruits.items[i].slot].kind % 64;
    uint32_t team =
        teams && planner->recruits.count ? teams[planner->recruits.items[0].slot] : NO_TEAM;
    for (size_t i = 0; i < planner->bystanders.count; i++) {
        Bystander *other = &planner->bystanders.items[i];
        uint32_t own_team = teams ? teams[other->slot] : NO_TEAM;
        other->is_comrade =
            marches->bodies.items[other->slot].has_walked ||
            (own_team == team && (team != NO_TEAM || kinds >> entities[other->slot].kind % 64 & 1));
    }
}

// An order to plan: a new one for the selected, or an old one again for those still on it.
typedef struct {
    Errand errand;
    uint32_t order;
    bool is_again;
} Request;

static bool is_recruit(const Request *request, const Scene *scene, Slot slot, const March *march) {
    if (request->is_again)
        return march && march->leg->order == request->order;
    return takes_order(scene, slot) && (march || request->errand.type != ERRAND_HALT);
}

static bool muster(Marches *marches, const Level *level, const Request *request) {
    bool is_queued = request->errand.is_queued && !request->is_again;
    const Scene *scene = &level->scene;
    Planner *planner = &marches->planner;
    if (!ARRAY_RESERVE(&marches->bodies, scene->count) ||
        !ARRAY_RESERVE(&planner->recruits, MAX(scene->selected_count, marches->list.count)))
        return false;
    while (marches->bodies.count < scene->count)
        marches->bodies.items[marches->bodies.count++] = (Body){0};
    planner->bystanders.count = 0;
    size_t next = 0;
    for (Slot slot = 0; slot < scene->count; slot++) {
        if (is_still(level, slot))
            continue;
        const Body *body = body_of(marches, level, slot);
        const March *march = march_of(marches, &next, slot);
        Vec3 foot = march ? march->foot : body_foot(body, &scene->transforms[slot]),
             end = march ? last_leg(march)->place : foot;
        Patch stay =
            march ? patch_of_disc(end, body->reach, body->height) : patch_of_body(body, foot);
        if (is_recruit(request, scene, slot, march))
            planner->recruits.items[planner->recruits.count++] =
                (Recruit){slot, body, .from = is_queued ? end : foot, .stay = stay};
        else if (!ARRAY_PUSH(&planner->bystanders, (Bystander){slot, stay, !march, false}))
            return false;
    }
    find_comrades(marches, level);
    return true;
}

static void put_walker(Marches *marches, const March *march) {
    const Body *body = &marches->bodies.items[march->slot];
    Patch patch = patch_of_disc(march->foot, march_radius(body), body->height);
    patches_put(&marches->patches, march->slot, &patch);
}

static void put_standing(Marches *marches, const Scene *scene, Slot slot) {
    const Body *body = &marches->bodies.items[slot];
    Patch patch = patch_of_body(body, body_foot(body, &scene->transforms[slot]));
    patches_put(&marches->patches, slot, &patch);
}

// A leg for each recruit that has a route, in one list.
static bool make_legs(Marches *marches, const Request *request, Leg **legs) {
    const Planner *planner = &marches->planner;
    for (size_t i = planner->recruits.count; i-- > 0;) {
        const Recruit *recruit = &planner->recruits.items[i];
        Leg *leg = recruit->route ? malloc(sizeof *leg) : NULL;
        if (recruit->route && !leg)
            return false;
        if (!leg)
            continue;
        *leg = (Leg){*legs,          recruit->route,         recruit->start,  recruit->foothold,
                     recruit->place, recruit->facing,        recruit->length, request->errand,
                     request->order, marches->landings.count};
        leg->route->references++;
        *legs = leg;
    }
    return true;
}

// New marches wait at the very end of the list's room, and are then merged in.
static size_t set_out(Marches *marches, Level *level, const Request *request, Leg **legs) {
    const Planner *planner = &marches->planner;
    size_t count = 0, old = marches->list.count, next = 0, added = 0;
    March *fresh = marches->list.items + marches->list.capacity - planner->recruits.count;
    for (size_t i = 0; i < planner->recruits.count && *legs; i++) {
        const Recruit *recruit = &planner->recruits.items[i];
        if (!recruit->route)
            continue;
        Leg *leg = *legs;
        *legs = leg->next;
        leg->next = NULL;
        March *march = march_of(marches, &next, recruit->slot);
        if (march && request->errand.is_queued && !request->is_again) {
            last_leg(march)->next = leg;
        } else {
            if (!march)
                *(march = &fresh[added++]) = (March){recruit->slot, .foot = recruit->from};
            if (request->is_again) { // its later waypoints stay
                leg->next = march->leg->next;
                march->leg->next = NULL;
            }
            leg_free(march->leg);
            march->leg = leg;
            march_begin(march,
                        (int32_t)(count % MIN(planner->recruits.count / STARTING_IN_A_TICK + 1,
                                              LONGEST_DELAY)));
        }
        marches->bodies.items[recruit->slot].has_walked = true;
        animator_set_walking(level->animator, &level->scene, recruit->slot, true);
        count++;
    }
    marches->list.count += added;
    for (size_t to = marches->list.count; added;)
        marches->list.items[--to] = old && marches->list.items[old - 1].slot > fresh[added - 1].slot
                                        ? marches->list.items[--old]
                                        : fresh[--added];
    return count;
}

static bool plan(Marches *marches, Level *level, const Picker *picker, const Request *request,
                 size_t *count) {
    Planner *planner = &marches->planner;
    const Scene *scene = &level->scene;
    Leg *legs = NULL;
    *count = planner->recruits.count = 0;
    bool given = muster(marches, level, request);
    if (!given || !planner->recruits.count)
        return given;
    given = ARRAY_RESERVE(&marches->list, marches->list.count + 2 * planner->recruits.count) &&
            planner_plan(planner, level, picker, &request->errand) &&
            make_legs(marches, request, &legs) &&
            patches_reset(&marches->patches, scene->count, planner->recruits.items[0].body->reach);
    if (given) {
        *count = set_out(marches, level, request, &legs);
        for (Slot slot = 0; slot < scene->count; slot++)
            if (!is_still(level, slot))
                put_standing(marches, scene, slot);
        for (size_t i = 0; i < marches->list.count; i++)
            put_walker(marches, &marches->list.items[i]);
    }
    leg_free(legs);
    for (size_t i = 0; i < planner->recruits.count; i++)
        route_release(planner->recruits.items[i].route);
    return given;
}

bool marches_give(Marches *marches, Level *level, const Picker *picker, const Errand *errand,
                  size_t *count) {
    bool given =
        plan(marches, level, picker, &(Request){*errand, marches->order_count + 1, false}, count);
    marches->order_count += given && marches->planner.recruits.count;
    return given;
}

bool marches_note_landing(Marches *marches, const Level *level, Slot slot) {
    marches->planner.atlas.is_stale |= is_still(level, slot);
    if (!marches->list.count) {
        landings_clear(&marches->landings);
        return true;
    }
    const Body *body = body_of(marches, level, slot);
    Patch patch = patch_of_body(body, body_foot(body, &level->scene.transforms[slot]));
    return landings_add(&marches->landings, &level->scene, slot, &patch);
}

// At most one order in a tick. A walker that gets no new route keeps its old one.
static bool plan_blocked_order(Marches *marches, Level *level, const Picker *picker) {
    const March *blocked = NULL;
    for (size_t i = 0; marches->landings.by_slot.count && i < marches->list.count && !blocked;
         i++) {
        const March *march = &marches->list.items[i];
        if (landings_block(&marches->landings, &level->scene, march,
                           &marches->bodies.items[march->slot]))
            blocked = march;
    }
    if (!blocked)
        return true;
    Request request = {blocked->leg->errand, blocked->leg->order, .is_again = true};
    for (size_t i = 0; i < marches->list.count; i++)
        if (marches->list.items[i].leg->order == request.order)
            marches->list.items[i].leg->landings_known = marches->landings.count;
    size_t count = 0;
    return plan(marches, level, picker, &request, &count);
}

bool marches_tick(Marches *marches, Level *level, const Picker *picker) {
    Scene *scene = &level->scene;
    bool has_room = plan_blocked_order(marches, level, picker);
    size_t kept = 0;
    for (size_t i = 0; i < marches->list.count; i++) {
        March *march = &marches->list.items[i];
        Body *body = &marches->bodies.items[march->slot];
        bool goes_on =
            march_step(march, body, (double)scene->entities[march->slot].speed / TICKS_PER_SECOND,
                       &marches->patches);
        Transform transform = body_transform(body, march->foot);
        scene_move(scene, march->slot, &transform);
        if (goes_on) {
            put_walker(marches, march);
            if (kept++ != i)
                marches->list.items[kept - 1] = *march;
            continue;
        }
        put_standing(marches, scene, march->slot);
        animator_set_walking(level->animator, scene, march->slot, false);
        leg_free(march->leg);
    }
    marches->list.count = kept;
    return has_room;
}

void marches_dismiss(Marches *marches, const Scene *scene) {
    size_t kept = 0;
    for (size_t i = 0; i < marches->list.count; i++) {
        if (takes_order(scene, marches->list.items[i].slot))
            leg_free(marches->list.items[i].leg);
        else
            marches->list.items[kept++] = marches->list.items[i];
    }
    marches->list.count = kept;
    for (Slot slot = 0; slot < marches->bodies.count; slot++)
        marches->bodies.items[slot].is_measured &= !takes_order(scene, slot);
}

void marches_free(Marches *marches) {
    for (size_t i = 0; i < marches->list.count; i++)
        leg_free(marches->list.items[i].leg);
    ARRAY_FREE(&marches->list);
    ARRAY_FREE(&marches->bodies);
    patches_free(&marches->patches);
    landings_free(&marches->landings);
    planner_free(&marches->planner);
}
