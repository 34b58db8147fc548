#include "walk/path_following.h"

enum { FURTHEST_AHEAD = 128, OUT_STRIDE = 6 }; // footholds
enum { SHORT_WAY_CELLS = 3 };

// Whether a line gets there with as much room as there is at its ends, and no nearer to anything
// that stands.
static bool is_clear_between(const Route *route, uint32_t from, Vec3 start, uint32_t to, Vec3 end) {
    const Passage *passage = route->passage;
    Clearing clearing = {.room = route->girth.least};
    if (level_distance(start, end) > SHORT_WAY_CELLS * passage->map->cell)
        clearing = (Clearing){
            MAX(MIN(MIN(passage->room[from], passage->room[to]), route->girth.liked),
                route->girth.least),
            route->marks,
            route->first,
            route->end,
            MARK_STANDING,
            MIN(MAX(route_mark(route, from) & MARK_STANDING, route_mark(route, to) & MARK_STANDING),
                BESIDE_COMRADE)};
    return passage_trace(passage, from, start, end, &clearing) == to;
}

static bool sees(const March *march, uint32_t foothold) {
    const Route *route = march->leg->route;
    return is_clear_between(route, march->foothold, march->foot, foothold,
                            ground_map_place(route->passage->map, foothold));
}

static void aim_at(March *march, uint32_t foothold) {
    march->aimed_at = foothold;
    march->aim = ground_map_place(march->leg->route->passage->map, foothold);
}

static bool may_turn_off(const March *march) {
    const Route *route = march->leg->route;
    return route_mark(route, march->leg->foothold) & MARK_KNOWN &&
           level_distance(march->foot, ground_map_place(route->passage->map, route->goal)) <=
               route->spread;
}

// The route leads to the formation's middle, so the last of the way is its place's own, backwards.
// Once on that it never gives up an aim for a worse one, or two could draw it to and fro for ever.
static bool aim_outwards(March *march) {
    const Route *route = march->leg->route;
    if (!march->steps_out && !may_turn_off(march))
        return false;
    uint32_t passed[OUT_STRIDE], at = march->leg->foothold,
                                 most = march->steps_out ? march->steps_out : UINT32_MAX;
    for (uint32_t steps = 0, count = 0; at != NO_FOOTHOLD && steps < most; steps += count) {
        for (count = 0; count < OUT_STRIDE && at != NO_FOOTHOLD && steps + count < most;
             at = route_next(route, at))
            passed[count++] = at;
        bool is_last = steps + count == most;
        if (!is_last && !sees(march, passed[count - 1]))
            continue;
        for (uint32_t i = 0; i < count; i++) {
            if (sees(march, passed[i])) {
                aim_at(march, passed[i]);
                march->steps_out = steps + i + 1;
                return true;
            }
        }
    }
    // Only a wall between them makes it start again.
    if (march->steps_out &&
        passage_trace(route->passage, march->foothold, march->foot,
                      ground_map_place(route->passage->map, march->aimed_at),
                      &(Clearing){.room = route->girth.least}) == march->aimed_at) {
        aim_at(march, march->aimed_at);
        return true;
    }
    march->steps_out = 0;
    return false;
}

// In the open each keeps to its own file, and does not crowd on to the route's one line.
static void keep_file(March *march) {
    const Route *route = march->leg->route;
    const Passage *passage = route->passage;
    Vec3 side = side_of(vec3_unit(level_way(march->foot, march->aim)));
    Vec3 offset = level_way(ground_map_place(passage->map, route->goal), march->leg->place);
    double most = level_distance(march->foot, march->aim) / 2;
    Vec3 aim = vec3_along(march->aim, side, clamp(vec3_dot(offset, side), -most, most));
    uint32_t beside = passage_trace(passage, march->aimed_at, march->aim, aim,
                                    &(Clearing){.room = route->girth.liked});
    if (beside != NO_FOOTHOLD && is_clear_between(route, march->foothold, march->foot, beside, aim))
        march->aim = aim;
}

static void aim_along(March *march) {
    const Route *route = march->leg->route;
    uint32_t way[FURTHEST_AHEAD];
    int count = 0, seen = 0, unseen = 0;
    // Pushed off what the search reached, it goes by its last aim.
    bool is_known = route_mark(route, march->foothold) & MARK_KNOWN;
    for (uint32_t at = is_known ? route_next(route, march->foothold) : march->aimed_at;
         at != NO_FOOTHOLD && count < FURTHEST_AHEAD; at = route_next(route, at))
        way[count++] = at;
    if (!count) {
        march->aim = march->leg->place;
        return;
    }
    for (seen = count - 1, unseen = count; seen > 0 && !sees(march, way[seen]); seen /= 2)
        unseen = seen;
    while (unseen - seen > 1 + seen / 8) {
        int middle = (seen + unseen) / 2;
        *(sees(march, way[middle]) ? &seen : &unseen) = middle;
    }
    aim_at(march, way[seen]);
    if (seen == FURTHEST_AHEAD - 1)
        keep_file(march);
}

void aiming_choose(March *march) {
    const Leg *leg = march->leg;
    march->has_aim = true;
    march->is_direct =
        is_clear_between(leg->route, march->foothold, march->foot, leg->foothold, leg->place) ||
        (march->is_direct &&
         passage_trace(leg->route->passage, march->foothold, march->foot, leg->place,
                       &(Clearing){.room = leg->route->girth.least}) == leg->foothold);
    bool had_turned_off = march->steps_out > 0;
    if (march->is_direct)
        march->aim = leg->place;
    else if (!aim_outwards(march) && !(had_turned_off && aim_outwards(march)))
        aim_along(march);
}
