#include "walk/size_class.h"

#include "core/base/sort.h"

// Units in more pens than this, each cut off from the others, stay where they are.
enum { MOST_PENS = 512 };
// A way that is this much longer than a straight one arrives from some other side.
#define BENT 1.15

typedef struct {
    Troop *troop;
    Search *search;
    const GroundMap *map;
    Vec3 center, shift; // of the formation: where it is, and from where it was wished
    double spread;
    size_t spread_count; // of the footholds reached, those within that
    bool is_ragged;      // some did not get their wish
} Sending;

static bool search_from(Sending *sending, uint32_t goal) {
    const Troop *troop = sending->troop;
    uint32_t *starts = NULL;
    bool searched =
        BLOCK_RESIZE(starts, troop->count) && search_start(sending->search, goal) &&
        search_spread(sending->search,
                      (uint32_t)lesser(STRAIGHT * sending->spread / sending->map->cell, INT32_MAX));
    sending->spread_count = sending->search->reached.count;
    for (size_t i = 0; searched && i < troop->count; i++)
        starts[i] = troop->recruits[i]->start;
    searched = searched && search_reach(sending->search, starts, troop->count);
    free(starts);
    return searched;
}

// Moves those that the search has reached to the end of the list, and counts them.
static size_t gather_reached(const Troop *troop) {
    size_t end = troop->count;
    for (size_t i = troop->count; i-- > 0;) {
        Recruit *recruit = troop->recruits[i];
        if (search_has_reached(troop->placer.search, recruit->start)) {
            troop->recruits[i] = troop->recruits[--end];
            troop->recruits[end] = recruit;
        }
    }
    return troop->count - end;
}

// Returns whether all have a place.
static bool fill_nearest(Sending *sending, Recruit **recruits, size_t count) {
    size_t next = 0;
    for (size_t i = 0; i < count; i++) {
        sending->is_ragged |= recruits[i]->foothold == NO_FOOTHOLD;
        if (recruits[i]->foothold == NO_FOOTHOLD &&
            !placing_try_nearest(&sending->troop->placer, recruits[i], &next,
                                 sending->spread_count))
            return false;
    }
    return true;
}

static Vec3 approach_of(const Sending *sending, const Route *route, uint32_t start) {
    uint32_t at = start;
    while (route_next(route, at) != NO_FOOTHOLD &&
           sending->search->costs.items[at] * sending->map->cell > STRAIGHT * sending->spread)
        at = route_next(route, at);
    return vec3_unit(level_way(ground_map_place(sending->map, at), sending->center));
}

typedef struct {
    Vec3 place;
    uint32_t foothold;
} Berth;

// The first to arrive go furthest in, so that nobody has to pass those that stand already. Only
// units of the first one's size change places.
static bool deal_places(const Sending *sending, Recruit **recruits, size_t count, Vec3 approach) {
    SortPair *pairs = NULL;
    Berth *berths = NULL;
    bool has_room = BLOCK_RESIZE(pairs, 3 * count) && BLOCK_RESIZE(berths, count);
    size_t alike = 0;
    for (uint32_t i = 0; has_room && i < count; i++) {
        const Recruit *recruit = recruits[i];
        if (recruit->foothold == NO_FOOTHOLD || recruit->is_wedged ||
            fabsf(recruit->body->reach / recruits[0]->body->reach - 1) > 1e-4f)
            continue;
        berths[i] = (Berth){recruit->place, recruit->foothold};
        pairs[alike] = (SortPair){sending->search->costs.items[recruit->start], i};
        pairs[count + alike++] = (SortPair){
            sort_key((float)-vec3_dot(vec3_sub(recruit->place, sending->center), approach)), i};
    }
    if (alike) {
        sort_pairs(pairs, pairs + 2 * count, alike);
        sort_pairs(pairs + count, pairs + 2 * count, alike);
    }
    for (size_t i = 0; i < alike; i++) {
        const Berth *berth = &berths[pairs[count + i].item];
        placing_settle(&sending->troop->placer, recruits[pairs[i].item], berth->foothold,
                       berth->place);
    }
    free(pairs);
    free(berths);
    return has_room;
}

static bool hand_out(const Sending *sending, Recruit **recruits, size_t count) {
    Route *route = search_make_route(sending->search, sending->spread);
    if (!route)
        return false;
    uint32_t middle = recruits[count / 2]->start;
    bool is_bent =
        sending->search->costs.items[middle] * sending->map->cell >
        BENT * STRAIGHT * level_distance(ground_map_place(sending->map, middle), sending->center) +
            STRAIGHT * sending->troop->reach;
    Vec3 approach = is_bent ? approach_of(sending, route, middle) : recruits[0]->facing;
    bool deals = (is_bent || sending->is_ragged) && !sending->troop->keeps_places &&
                 vec3_length(approach) > 0;
    bool dealt = !deals || deal_places(sending, recruits, count, approach);
    for (size_t i = 0; dealt && i < count; i++) {
        recruits[i]->route = recruits[i]->foothold == NO_FOOTHOLD ? NULL : route;
        route->references += recruits[i]->route != NULL;
        recruits[i]->facing = deals && !recruits[i]->is_wedged ? approach : recruits[i]->facing;
        const uint32_t *costs = sending->search->costs.items;
        if (recruits[i]->route)
            recruits[i]->length =
                (float)(((double)costs[recruits[i]->start] + costs[recruits[i]->foothold]) *
                        sending->map->cell / STRAIGHT);
    }
    route_release(route);
    return dealt;
}

static Sending start_sending(Troop *troop, Vec3 goal, uint32_t foothold) {
    Search *search = troop->placer.search;
    const GroundMap *map = search->passage->map;
    Sending sending = {troop, search, map, .center = ground_map_place(map, foothold)};
    if (level_distance(sending.center, goal) > map->cell && !troop->keeps_places)
        sending.shift = level_way(goal, sending.center);
    for (size_t i = 0; i < troop->count; i++)
        sending.spread = greater(
            sending.spread,
            level_distance(sending.center, vec3_add(troop->recruits[i]->wish, sending.shift)));
    sending.spread = 1.15 * sending.spread + 2 * (troop->reach + map->cell);
    return sending;
}

// Takes out of the troop those that can reach the foothold.
static bool send_to(Troop *troop, Vec3 goal, uint32_t foothold) {
    const double growth = 1.6;
    Sending sending = start_sending(troop, goal, foothold);
    if (!search_from(&sending, foothold))
        return false;
    size_t count = gather_reached(troop);
    Recruit **recruits = troop->recruits + troop->count - count;
    for (size_t i = 0; i < count; i++)
        placing_try_wish(&troop->placer, recruits[i], sending.shift);
    while (!fill_nearest(&sending, recruits, count) &&
           (sending.search->heap.count || sending.spread_count < sending.search->reached.count)) {
        sending.spread *= growth;
        if (!search_from(&sending, foothold))
            return false;
    }
    troop->count -= count;
    return !count || hand_out(&sending, recruits, count);
}

// If all that the search has reached has a roof, its units were put inside something. They start
// outside instead. Returns whether there are any.
static bool let_out(const Troop *troop) {
    const Search *search = troop->placer.search;
    bool has_any = false;
    for (size_t i = 0; i < search->reached.count; i++)
        if (!is_roofed(search->passage->map, search->reached.items[i]))
            return false;
    for (size_t i = 0; i < troop->count; i++) {
        Recruit *recruit = troop->recruits[i];
        uint32_t outside = search_has_reached(search, recruit->start)
                               ? placing_find_way_out(search, recruit->from, troop->reach)
                               : NO_FOOTHOLD;
        has_any |= outside != NO_FOOTHOLD;
        recruit->start = outside == NO_FOOTHOLD ? recruit->start : outside;
    }
    return has_any;
}

// Of all the map, or only of what the search has reached.
static uint32_t foothold_for(const Troop *troop, Vec3 goal, bool is_anywhere) {
    const Search *search = troop->placer.search;
    uint32_t under = placing_wedged_at(search, troop->recruits[0], goal);
    if (under != NO_FOOTHOLD && (is_anywhere || search_has_reached(search, under)))
        return under;
    return is_anywhere ? placing_nearest_anywhere(search, goal, troop->reach)
                       : placing_nearest_reached(search, goal, troop->reach);
}

bool troop_send(Troop *troop, Vec3 goal) {
    Search *search = troop->placer.search;
    uint32_t foothold = troop->count ? foothold_for(troop, goal, true) : NO_FOOTHOLD;
    if (foothold == NO_FOOTHOLD)
        return true;
    if (!send_to(troop, goal, foothold))
        return false;
    bool is_goal_open = troop->count && search_is_at_edge(search);
    for (int pens = 0; troop->count && pens < MOST_PENS; pens++) {
        if (!search_start(search, troop->recruits[0]->start) || !search_spread(search, UINT32_MAX))
            return false;
        if (let_out(troop))
            continue;
        troop->is_cut_off |= is_goal_open && search_is_at_edge(search);
        foothold = foothold_for(troop, goal, false);
        if (foothold == NO_FOOTHOLD)
            troop->count -= gather_reached(troop);
        else if (!send_to(troop, goal, foothold))
            return false;
    }
    return true;
}

bool troop_halt(Troop *troop) {
    Route *route = search_make_route(troop->placer.search, 0);
    if (!route)
        return false;
    size_t left = 0;
    Vec3 center = {0, 0, 0};
    for (size_t i = 0; i < troop->count; i++) {
        Recruit *recruit = troop->recruits[i];
        if (placing_try_here(&troop->placer, recruit)) {
            recruit->route = route;
            route->references++;
        } else {
            troop->recruits[left++] = recruit;
            center = vec3_add(center, recruit->from);
        }
    }
    route_release(route);
    // Those in a crush go to the nearest free ground.
    troop->count = left;
    return troop_send(troop, vec3_scale(center, 1.0 / (double)MAX(left, 1)));
}
