#include "walk/planner.h"

#include "core/base/sort.h"
#include "walk/formation.h"
#include "walk/size_class.h"

enum { MOST_TROOPS = 6 };
// Within one troop, the largest is at most this many times the smallest, unless that makes too
// many.
#define LIKE_SIZES 1.25
// So that a late one can slip between those that stand.
#define ELBOW_ROOM 1.1f
// Of a unit's height, with a little to spare for a step of just a third.
#define HIGHEST_STEP 0.3337f

static bool make_wishes(Planner *planner, const Scene *scene, const Errand *errand) {
    size_t count = planner->recruits.count;
    Recruit *recruits = planner->recruits.items;
    Slot *slots = NULL;
    float *reaches = NULL;
    Vec3 *places = NULL, ahead = {0, 0, 1};
    bool made =
        BLOCK_RESIZE(slots, count) && BLOCK_RESIZE(reaches, count) && BLOCK_RESIZE(places, count);
    for (size_t i = 0; made && i < count; i++) {
        slots[i] = recruits[i].slot;
        reaches[i] = ELBOW_ROOM * recruits[i].body->reach;
        places[i] = recruits[i].from;
    }
    if (made && errand->type != ERRAND_HALT)
        made = errand->type == ERRAND_LINE
                   ? formation_plan_line(scene, slots, reaches, count, errand->ends, places, &ahead)
                   : formation_plan(scene, slots, reaches, count, errand->ends[0], places, &ahead);
    for (size_t i = 0; made && i < count; i++) {
        recruits[i].wish = places[i];
        recruits[i].facing = errand->type == ERRAND_HALT ? recruits[i].body->ahead : ahead;
        recruits[i].foothold = NO_FOOTHOLD;
    }
    free(slots);
    free(reaches);
    free(places);
    return made;
}

static bool map_the_ground(Planner *planner, const Level *level, const Picker *picker,
                           double widening) {
    const Recruit *recruits = planner->recruits.items;
    Area area = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    double width = INFINITY, reaches = 0;
    for (size_t i = 0; i < planner->recruits.count; i++) {
        area_add(&area, recruits[i].from);
        area_add(&area, recruits[i].wish);
        // A plank that walks edge first needs no finer a map than a stout unit does.
        width =
            lesser(width, greater(2 * recruits[i].body->half_width, recruits[i].body->reach / 2));
        reaches += recruits[i].body->reach;
    }
    if (!atlas_cover(&planner->atlas, level, picker, atlas_widened(area, width, widening), width) ||
        !patches_reset(&planner->claims, level->scene.count,
                       reaches / (double)planner->recruits.count))
        return false;
    for (size_t i = 0; i < planner->bystanders.count; i++)
        patches_put(&planner->claims, planner->bystanders.items[i].slot,
                    &planner->bystanders.items[i].patch);
    return true;
}

static uint32_t size_rank(float size, float largest, double ratio) {
    uint32_t rank = 0;
    double least = largest / ratio;
    for (; size < least && rank < UINT8_MAX; rank++)
        least /= ratio;
    return rank;
}

// The largest first, since they have the fewest places. Returns how many troops there are.
static size_t sort_by_size(const Planner *planner, SortPair *pairs, double ratio) {
    size_t count = planner->recruits.count, troops = 1;
    float widest = 0, tallest = 0, longest = 0;
    for (size_t i = 0; i < count; i++) {
        const Body *body = planner->recruits.items[i].body;
        widest = MAX(widest, body->half_width);
        tallest = MAX(tallest, body->height);
        longest = MAX(longest, body->reach);
    }
    for (uint32_t i = 0; i < count; i++) {
        const Body *body = planner->recruits.items[i].body;
        pairs[i] = (SortPair){size_rank(body->reach, longest, ratio * ratio) << 16 |
                                  size_rank(body->half_width, widest, ratio) << 8 |
                                  size_rank(body->height, tallest, ratio),
                              i};
    }
    sort_pairs(pairs, pairs + count, count);
    for (size_t i = 1; i < count; i++)
        troops += pairs[i].key != pairs[i - 1].key;
    return troops;
}

// Up to 8 binary figures, so that like units find the same passage again.
static float rounded_size(float size) {
    int exponent = 0;
    double scaled = frexp((double)size, &exponent) * 256;
    return (float)ldexp(ceil(scaled - 0.01), exponent - 8);
}

static uint16_t in_tenths(double length, const GroundMap *map) {
    return (uint16_t)clamp(STRAIGHT * length / map->cell, 1, UINT16_MAX - 1);
}

static bool prepare_search(Planner *planner, Troop *troop) {
    float widest = 0, tallest = 0, shortest = INFINITY;
    for (size_t i = 0; i < troop->count; i++) {
        const Body *body = troop->recruits[i]->body;
        widest = MAX(widest, body->half_width);
        tallest = MAX(tallest, body->height);
        shortest = MIN(shortest, body->height);
        troop->reach = greater(troop->reach, body->reach);
    }
    const GroundMap *map = planner->atlas.map;
    Passage *passage = atlas_passage(&planner->atlas, rounded_size(tallest),
                                     HIGHEST_STEP * rounded_size(shortest));
    // The map's edges lie up to a cell outside the true ones.
    Girth girth = {in_tenths(widest - map->cell / 4, map),
                   in_tenths(troop->reach + map->cell / 2, map)};
    if (!passage || !search_prepare(&planner->search, passage, girth))
        return false;
    for (const Bystander *other = planner->bystanders.items;
         other < planner->bystanders.items + planner->bystanders.count; other++)
        if (other->is_standing)
            search_add_standing(&planner->search, &other->patch, widest, other->is_comrade);
    return true;
}

static bool plan_troop(Planner *planner, Recruit **recruits, size_t count, const Errand *errand) {
    Troop troop = {{&planner->search, &planner->claims}, recruits, count, 0,
                   errand->type == ERRAND_LINE,          false};
    if (!prepare_search(planner, &troop))
        return false;
    troop.count = 0;
    for (size_t i = 0; i < count; i++) {
        recruits[i]->start = placing_find_start(&planner->search, recruits[i]->from, troop.reach);
        if (recruits[i]->start != NO_FOOTHOLD)
            recruits[troop.count++] = recruits[i];
    }
    bool planned =
        errand->type == ERRAND_HALT ? troop_halt(&troop) : troop_send(&troop, errand_goal(errand));
    planner->is_cut_off |= troop.is_cut_off;
    return planned;
}

static bool plan_troops(Planner *planner, const Errand *errand) {
    size_t count = planner->recruits.count;
    SortPair *pairs = NULL;
    Recruit **sorted = NULL;
    bool planned = BLOCK_RESIZE(pairs, 2 * count) && BLOCK_RESIZE(sorted, count);
    planner->is_cut_off = false;
    for (Recruit *recruit = planner->recruits.items; recruit < planner->recruits.items + count;
         recruit++) {
        route_release(recruit->route);
        recruit->route = NULL;
    }
    double ratio = LIKE_SIZES;
    while (planned && sort_by_size(planner, pairs, ratio) > MOST_TROOPS)
        ratio *= ratio;
    for (size_t first = 0, end = 0; planned && first < count; first = end) {
        for (; end < count && pairs[end].key == pairs[first].key; end++)
            sorted[end] = &planner->recruits.items[pairs[end].item];
        planned = plan_troop(planner, sorted + first, end - first, errand);
    }
    if (planned)
        placing_respect_stayers(&planner->claims, planner->recruits.items, count, sorted);
    free(pairs);
    free(sorted);
    return planned;
}

bool planner_plan(Planner *planner, const Level *level, const Picker *picker,
                  const Errand *errand) {
    // A wider map is coarser, so if none has a way round, the first is the best.
    static const double widenings[] = {1, 3, 9, 1};
    for (size_t i = 0; i < COUNT_OF(widenings); i++) {
        if (!make_wishes(planner, &level->scene, errand) ||
            !map_the_ground(planner, level, picker, widenings[i]) || !plan_troops(planner, errand))
            return false;
        if (!planner->is_cut_off || atlas_is_whole(&planner->atlas))
            break;
    }
    return true;
}

void planner_free(Planner *planner) {
    atlas_free(&planner->atlas);
    search_free(&planner->search);
    patches_free(&planner->claims);
    ARRAY_FREE(&planner->recruits);
    ARRAY_FREE(&planner->bystanders);
}
