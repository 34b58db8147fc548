#include "walk/stacks.h"

// Each entity asks those under it, so a great heap is left standing rather than searched.
enum { MAX_VISITS = 64 };

typedef struct {
    const Stacks *stacks;
    const SubsetBvh *tops; // being searched
    int *visits_left;
    Slot slot;
    Bounds sole; // its bounds, flattened to their base
    double drop; // the least that its supports allow; infinite while it has none
    Slot support;
} Resting;

bool is_raised(const Level *level, Slot slot) {
    return level->scene.entities[slot].speed > 0 &&
           scene_bounds_of(&level->scene, slot).low[1] > level->ground_y + CONTACT;
}

static bool is_leaving_top(const void *scene, Slot slot, Bounds *bounds) {
    bounds->low[1] = bounds->high[1];
    return takes_order(scene, slot);
}

static bool is_staying_top(const void *scene, Slot slot, Bounds *bounds) {
    return !is_leaving_top(scene, slot, bounds);
}

bool stacks_build(Stacks *stacks) {
    const Scene *scene = &stacks->level->scene;
    return subset_bvh_build(&stacks->leaving, scene, is_leaving_top, scene) &&
           subset_bvh_build(&stacks->staying, scene, is_staying_top, scene);
}

void stacks_free(Stacks *stacks) {
    subset_bvh_free(&stacks->leaving);
    subset_bvh_free(&stacks->staying);
}

static Resting resting_of(const Stacks *stacks, Slot slot, int *visits_left) {
    Bounds sole = scene_bounds_of(&stacks->level->scene, slot);
    for (int axis = 0; axis < 3; axis += 2) { // a neighbour that only brushes it holds nothing up
        sole.low[axis] += CONTACT;
        sole.high[axis] -= CONTACT;
    }
    sole.high[1] = sole.low[1];
    return (Resting){stacks, NULL, visits_left, slot, sole, INFINITY, NO_SLOT};
}

// Among the tops that touch `place`.
static bool search(Resting *resting, const SubsetBvh *tops, Bounds place, BvhVisit *visit) {
    place.low[1] -= CONTACT;
    place.high[1] += CONTACT;
    resting->tops = tops;
    return bvh_find_in_bounds(&tops->bvh, &place, visit, resting);
}

static Bounds bounds_of_top(const Resting *resting, uint32_t item) {
    return scene_bounds_of(&resting->stacks->level->scene, resting->tops->slots.items[item]);
}

static bool is_support(void *context, uint32_t item) {
    const Resting *resting = context;
    return resting->tops->slots.items[item] != resting->slot &&
           bounds_of_top(resting, item).low[1] <= resting->sole.low[1];
}

static double drop_of(const Stacks *stacks, Slot slot, int *visits_left);

static double drop_of_top(const Resting *resting, uint32_t item) {
    return drop_of(resting->stacks, resting->tops->slots.items[item], resting->visits_left);
}

static bool weigh_support(void *context, uint32_t item) {
    Resting *resting = context;
    if (is_support(resting, item))
        resting->drop = lesser(resting->drop, drop_of_top(resting, item));
    return resting->drop == 0;
}

static bool weigh_landing(void *context, uint32_t item) {
    Resting *resting = context;
    double gap = resting->sole.low[1] - bounds_of_top(resting, item).high[1];
    if (gap > CONTACT && gap < resting->drop)
        resting->drop = lesser(resting->drop, gap + drop_of_top(resting, item));
    return --*resting->visits_left < 0;
}

// To the ground, or to the highest entity that stays under it.
static double fall_of(Resting resting) {
    double ground = resting.stacks->level->ground_y;
    Bounds below = resting.sole;
    below.low[1] = (float)ground + 2 * CONTACT;
    resting.drop = resting.sole.low[1] - ground;
    search(&resting, &resting.stacks->staying, below, weigh_landing);
    return resting.drop;
}

static double drop_of(const Stacks *stacks, Slot slot, int *visits_left) {
    if (!is_raised(stacks->level, slot) || --*visits_left < 0)
        return 0;
    Resting resting = resting_of(stacks, slot, visits_left);
    if (search(&resting, &stacks->leaving, resting.sole, is_support))
        resting.drop = fall_of(resting);
    search(&resting, &stacks->staying, resting.sole, weigh_support);
    return isfinite(resting.drop) ? resting.drop : 0;
}

bool stack_bears(const Stacks *stacks, Slot slot) {
    if (!is_raised(stacks->level, slot))
        return false;
    Resting resting = resting_of(stacks, slot, NULL);
    return search(&resting, &stacks->leaving, resting.sole, is_support) ||
           search(&resting, &stacks->staying, resting.sole, is_support);
}

static bool is_steady_support(void *context, uint32_t item) {
    Resting *resting = context;
    Bounds top = bounds_of_top(resting, item);
    bool is_under = true;
    for (int axis = 0; axis < 3; axis += 2)
        is_under &=
            top.low[axis] <= resting->sole.high[axis] && top.high[axis] >= resting->sole.low[axis];
    if (is_under && is_support(resting, item) && drop_of_top(resting, item) == 0)
        resting->support = resting->tops->slots.items[item];
    return resting->support != NO_SLOT || --*resting->visits_left < 0;
}

Slot stack_support_at(const Stacks *stacks, Slot slot, Vec3 foot) {
    Resting resting = resting_of(stacks, slot, &(int){MAX_VISITS});
    Bounds place;
    vec3_store(foot, place.low);
    vec3_store(foot, place.high);
    search(&resting, &stacks->staying, place, is_steady_support);
    return resting.support;
}

double stack_drop(const Stacks *stacks, Slot slot) {
    return drop_of(stacks, slot, &(int){MAX_VISITS});
}
