#include "walk/placing.h"

// Distances on the map are up to this many times too long.
#define CHAMFER_SLACK 1.07
// A place may be this much further by the way than as the crow flies, and a few reaches more.
#define MOST_DETOUR 1.5
#define DETOUR_REACHES 4.0

// `offset` is how far from the cell's middle it stands.
static bool has_ease(const Search *search, uint32_t foothold, double reach, double offset) {
    const Passage *passage = search->passage;
    return search_may_cross(search, foothold) && passage->ease[foothold] * passage->map->cell >=
                                                     STRAIGHT * (CHAMFER_SLACK * reach + offset);
}

static bool is_open(const Search *search, uint32_t foothold, double reach) {
    return has_ease(search, foothold, reach, 0) && !(search->marks.items[foothold] & MARK_STANDING);
}

typedef struct {
    const Search *search;
    Vec3 wanted;
    double reach, highest; // with no reach, any will do that it may cross
    uint32_t best;
    double least;
    bool needs_sky;
} Nearest;

static void weigh(Nearest *nearest, uint32_t foothold) {
    const Search *search = nearest->search;
    if (nearest->reach > 0 ? !is_open(search, foothold, nearest->reach)
                           : !search_may_cross(search, foothold))
        return;
    Vec3 place = ground_map_place(search->passage->map, foothold);
    double away = vec3_length(vec3_sub(place, nearest->wanted));
    if (away < nearest->least && place.y <= nearest->highest &&
        !(nearest->needs_sky && is_roofed(search->passage->map, foothold))) {
        nearest->least = away;
        nearest->best = foothold;
    }
}

static uint32_t search_rings(Nearest nearest, int most_rings) {
    const GroundMap *map = nearest.search->passage->map;
    int column = ground_map_cell(map, 0, nearest.wanted.x),
        row = ground_map_cell(map, 1, nearest.wanted.z);
    for (int ring = 0; ring <= most_rings && (ring - 1) * map->cell < nearest.least; ring++) {
        for (int down = MAX(-ring, -row); down <= ring && row + down < map->rows; down++) {
            for (int across = -ring; across <= ring; across += abs(down) == ring ? 1 : 2 * ring) {
                Pile pile = ground_map_pile(map, column + across, row + down);
                for (uint32_t i = pile.first; i < pile.end; i++)
                    weigh(&nearest, i);
            }
        }
    }
    return nearest.best;
}

// Ever towards more room, so never through a wall.
static uint32_t step_clear(const Search *search, uint32_t foothold) {
    const Passage *passage = search->passage;
    while (foothold != NO_FOOTHOLD && !search_may_cross(search, foothold)) {
        uint32_t best = NO_FOOTHOLD;
        for (int way = 0; way < WALK_WAYS; way++) {
            uint32_t next = passage_step(passage, foothold, way);
            if (next != NO_FOOTHOLD &&
                passage->room[next] > passage->room[best == NO_FOOTHOLD ? foothold : best])
                best = next;
        }
        foothold = passage->room[foothold] < search->girth.least ? best : NO_FOOTHOLD;
    }
    return foothold;
}

static int rings_within(const GroundMap *map, double distance) {
    return 2 + (int)lesser(distance / map->cell, MAX(map->columns, map->rows));
}

static double highest_start(const Passage *passage, Vec3 foot) {
    return foot.y + passage->step + 2 * passage->map->cell;
}

uint32_t placing_find_start(const Search *search, Vec3 foot, double reach) {
    const int reaches_searched = 8;
    const Passage *passage = search->passage;
    const GroundMap *map = passage->map;
    uint32_t under = ground_map_find(map, foot);
    double highest = highest_start(passage, foot);
    if (under != NO_FOOTHOLD && map->footholds.items[under].y <= highest &&
        (under = step_clear(search, under)) != NO_FOOTHOLD)
        return under;
    int rings = rings_within(map, reaches_searched * reach);
    under = search_rings((Nearest){search, foot, 0, highest, NO_FOOTHOLD, INFINITY, false}, rings);
    // One that was put under the ground comes up.
    return under != NO_FOOTHOLD
               ? under
               : search_rings((Nearest){search, foot, 0, INFINITY, NO_FOOTHOLD, INFINITY, false},
                              rings);
}

uint32_t placing_find_way_out(const Search *search, Vec3 foot, double reach) {
    const int reaches_searched = 32;
    double highest = highest_start(search->passage, foot);
    return search_rings((Nearest){search, foot, 0, highest, NO_FOOTHOLD, INFINITY, true},
                        rings_within(search->passage->map, reaches_searched * reach));
}

uint32_t placing_nearest_anywhere(const Search *search, Vec3 wanted, double reach) {
    const GroundMap *map = search->passage->map;
    return search_rings((Nearest){search, wanted, reach, INFINITY, NO_FOOTHOLD, INFINITY, false},
                        MAX(map->columns, map->rows) + 1);
}

uint32_t placing_nearest_reached(const Search *search, Vec3 wanted, double reach) {
    Nearest nearest = {search, wanted, reach, INFINITY, NO_FOOTHOLD, INFINITY, false};
    for (size_t i = 0; i < search->reached.count; i++)
        weigh(&nearest, search->reached.items[i]);
    return nearest.best;
}

static bool overlaps(void *context, uint32_t number, const Patch *other) {
    (void)number;
    const Patch *own = context;
    Vec3 way = patch_way_from(other, (Vec3){own->x, 0, own->z});
    double apart = (double)own->round + other->round;
    return vec3_dot(way, way) < apart * apart &&
           patch_is_level_with(other, own->low, own->high - own->low);
}

// A disc as wide as it is must fit all along it.
static bool fits_facing(const Search *search, const Body *body, uint32_t foothold, Vec3 place,
                        Vec3 ahead) {
    const Passage *passage = search->passage;
    const int stops = 4;
    for (int stop = -stops; stop <= stops; stop++) {
        Vec3 at = vec3_along(place, ahead, body->center[1] + (double)body->half[1] * stop / stops);
        uint32_t there = passage_trace(passage, foothold, place, at, &(Clearing){.room = 1});
        if (!has_ease(search, there, body->half_width, passage->map->cell))
            return false;
    }
    return true;
}

// The way nearest its formation's in which it fits, or zero.
static Vec3 fitting_way(const Search *search, const Recruit *recruit, uint32_t foothold,
                        Vec3 place) {
    const double cosine = 0.991444861373810, sine = 0.130526192220052; // of 7.5 degrees
    const int turns = 12;
    Vec3 ways[2] = {recruit->facing, recruit->facing};
    for (int i = 0; recruit->body->half[1] > recruit->body->half_width && i < 2 * turns + 2; i++) {
        Vec3 *way = &ways[i % 2];
        if (fits_facing(search, recruit->body, foothold, place, *way))
            return vec3_unit(*way);
        *way = vec3_along(vec3_scale(*way, cosine), side_of(*way), i % 2 ? sine : -sine);
    }
    return (Vec3){0, 0, 0};
}

uint32_t placing_wedged_at(const Search *search, const Recruit *recruit, Vec3 place) {
    const GroundMap *map = search->passage->map;
    uint32_t foothold = ground_map_find(map, place);
    return search_may_cross(search, foothold) && !(search->marks.items[foothold] & MARK_STANDING) &&
                   fabs(map->footholds.items[foothold].y - place.y) <= search->passage->step &&
                   vec3_length(fitting_way(search, recruit, foothold, place)) > 0
               ? foothold
               : NO_FOOTHOLD;
}

static bool overlaps_standing(void *context, uint32_t number, const Patch *other) {
    return other->round == 0 && overlaps(context, number, other);
}

// On a slope its top hangs out beyond its footprint. Other walkers lean the same way.
static bool leans_on_something(const Placer *placer, const Body *body, uint32_t foothold,
                               Patch patch) {
    const GroundMap *map = placer->search->passage->map;
    double slope = lesser(map->footholds.items[foothold].rise / map->cell, STEEPEST_RISE);
    patch.round += (float)(body->height * slope);
    return body->leans && slope > 0 &&
           patches_find(placer->claims, (Vec3){patch.x, 0, patch.z}, patch.round, overlaps_standing,
                        &patch);
}

void placing_settle(const Placer *placer, Recruit *recruit, uint32_t foothold, Vec3 place) {
    Patch patch = patch_of_disc(place, recruit->body->reach, recruit->body->height);
    patches_put(placer->claims, recruit->slot, &patch);
    recruit->place = place;
    recruit->foothold = foothold;
}

static bool claim(const Placer *placer, Recruit *recruit, uint32_t foothold, Vec3 place,
                  bool may_wedge) {
    const GroundMap *map = placer->search->passage->map;
    const Body *body = recruit->body;
    place.y = map->footholds.items[foothold].y;
    Patch patch = patch_of_disc(place, body->reach, body->height);
    bool may_turn = has_ease(placer->search, foothold, body->reach,
                             level_distance(ground_map_place(map, foothold), place));
    Vec3 facing = may_turn || !may_wedge ? recruit->facing
                                         : fitting_way(placer->search, recruit, foothold, place);
    if (!(may_turn || (may_wedge && vec3_length(facing) > 0)) ||
        patches_find(placer->claims, place, body->reach, overlaps, &patch) ||
        leans_on_something(placer, body, foothold, patch))
        return false;
    recruit->facing = facing;
    recruit->is_wedged = !may_turn;
    placing_settle(placer, recruit, foothold, place);
    return true;
}

bool placing_try_wish(const Placer *placer, Recruit *recruit, Vec3 shift) {
    const Search *search = placer->search;
    const GroundMap *map = search->passage->map;
    Vec3 wish = vec3_add(recruit->wish, shift);
    Pile pile =
        ground_map_pile(map, ground_map_cell(map, 0, wish.x), ground_map_cell(map, 1, wish.z));
    double most = MOST_DETOUR * level_distance(ground_map_place(map, search->goal), wish) +
                  DETOUR_REACHES * recruit->body->reach + 2 * map->cell;
    for (uint32_t i = pile.first; i < pile.end; i++)
        if (search_has_reached(search, i) &&
            search->costs.items[i] * map->cell <= STRAIGHT * most &&
            claim(placer, recruit, i, wish, true))
            return true;
    return false;
}

bool placing_try_nearest(const Placer *placer, Recruit *recruit, size_t *next, size_t end) {
    const Search *search = placer->search;
    for (; *next < end; ++*next) {
        uint32_t foothold = search->reached.items[*next];
        if (claim(placer, recruit, foothold, ground_map_place(search->passage->map, foothold),
                  false))
            return true;
    }
    return false;
}

bool placing_try_here(const Placer *placer, Recruit *recruit) {
    static const double turns[][2] = {{0, 1},  {0.7071, 0.7071},  {-0.7071, 0.7071},  {1, 0},
                                      {-1, 0}, {0.7071, -0.7071}, {-0.7071, -0.7071}, {0, -1}};
    static const double rings[] = {0, 0.25, 0.5, 1, 1.5, 2, 3};
    const Passage *passage = placer->search->passage;
    const Body *body = recruit->body;
    Vec3 start = ground_map_place(passage->map, recruit->start);
    Vec3 from = level_distance(start, recruit->from) < passage->map->cell ? recruit->from : start;
    for (size_t i = COUNT_OF(turns) - 1; i < COUNT_OF(turns) * COUNT_OF(rings); i++) {
        const double *turn = turns[i % COUNT_OF(turns)];
        Vec3 way = vec3_along(vec3_scale(side_of(body->ahead), turn[0]), body->ahead, turn[1]);
        Vec3 place = vec3_along(from, way, rings[i / COUNT_OF(turns)] * body->reach);
        uint32_t foothold = passage_trace(passage, recruit->start, from, place,
                                          &(Clearing){.room = placer->search->girth.least});
        if (foothold != NO_FOOTHOLD && claim(placer, recruit, foothold, place, true))
            return true;
    }
    return false;
}

typedef struct {
    Recruit *recruits, **waiting;
    size_t count, waiting_count;
    const Patch *stay;
} Stayers;

static int by_slot(const void *slot, const void *recruit) {
    Slot own = *(const Slot *)slot, other = ((const Recruit *)recruit)->slot;
    return (own > other) - (own < other);
}

static bool turn_away(void *context, uint32_t slot, const Patch *claimed) {
    Stayers *stayers = context;
    Recruit *other = bsearch(&slot, stayers->recruits, stayers->count, sizeof *other, by_slot);
    Patch place = *claimed;
    if (other && other->route && overlaps(&place, slot, stayers->stay)) {
        route_release(other->route);
        other->route = NULL;
        stayers->waiting[stayers->waiting_count++] = other;
    }
    return false;
}

void placing_respect_stayers(const Patches *claims, Recruit *recruits, size_t count,
                             Recruit **scratch) {
    Stayers stayers = {recruits, scratch, count, 0, NULL};
    for (size_t i = 0; i < count; i++)
        if (!recruits[i].route)
            scratch[stayers.waiting_count++] = &recruits[i];
    while (stayers.waiting_count) {
        const Patch *stay = stayers.stay = &scratch[--stayers.waiting_count]->stay;
        patches_find(claims, (Vec3){stay->x, 0, stay->z}, patch_reach(stay), turn_away, &stayers);
    }
}
