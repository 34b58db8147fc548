#include "walk/stacks.h"

// An entity's drop depends on the drops of those under it, recursively. This budget bounds the work
// for one entity, so a very large pile is left standing rather than searched.
enum { MAX_VISITS = 64 };

// A search for what is under one entity.
typedef struct {
    const Stacks *stacks;
    const SubsetBvh *tops; // being searched
    int *visits_left;
    Slot slot;
    Bounds base;  // its bounds, flattened to their base
    double drop;  // the least that its supports allow; infinite while it has none
    Slot support; // stack_support_at's result
} SupportQuery;

bool is_raised(const Level *level, Slot slot) {
    return level->scene.entities[slot].speed > 0 &&
           scene_bounds_of(&level->scene, slot).low[1] > level->ground_y + CONTACT;
}

// A filter for subset_bvh_build, which also flattens the bounds to their top.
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

static SupportQuery query_for(const Stacks *stacks, Slot slot, int *visits_left) {
    Bounds base = scene_bounds_of(&stacks->level->scene, slot);
    for (int axis = 0; axis < 3; axis += 2) { // a neighbour that only brushes it holds nothing up
        base.low[axis] += CONTACT;
        base.high[axis] -= CONTACT;
    }
    base.high[1] = base.low[1];
    return (SupportQuery){stacks, NULL, visits_left, slot, base, INFINITY, NO_SLOT};
}

// Visits the tops that touch `place`. Returns whether `visit` ended the search.
static bool search(SupportQuery *query, const SubsetBvh *tops, Bounds place, BvhVisit *visit) {
    place.low[1] -= CONTACT;
    place.high[1] += CONTACT;
    query->tops = tops;
    return bvh_find_in_bounds(&tops->bvh, &place, visit, query);
}

static Bounds bounds_of_top(const SupportQuery *query, uint32_t item) {
    return scene_bounds_of(&query->stacks->level->scene, query->tops->slots.items[item]);
}

static bool is_support(void *context, uint32_t item) {
    const SupportQuery *query = context;
    return query->tops->slots.items[item] != query->slot &&
           bounds_of_top(query, item).low[1] <= query->base.low[1];
}

static double drop_of(const Stacks *stacks, Slot slot, int *visits_left);

static double drop_of_top(const SupportQuery *query, uint32_t item) {
    return drop_of(query->stacks, query->tops->slots.items[item], query->visits_left);
}

// An entity comes down no further than anything that it rests on.
static bool limit_by_support(void *context, uint32_t item) {
    SupportQuery *query = context;
    if (is_support(query, item))
        query->drop = lesser(query->drop, drop_of_top(query, item));
    return query->drop == 0;
}

// An entity comes down no further than to a top below it, which may itself be coming down.
static bool limit_by_landing(void *context, uint32_t item) {
    SupportQuery *query = context;
    double gap = query->base.low[1] - bounds_of_top(query, item).high[1];
    if (gap > CONTACT && gap < query->drop)
        query->drop = lesser(query->drop, gap + drop_of_top(query, item));
    return --*query->visits_left < 0;
}

// The distance down to the floor, or to the highest entity that stays under this one.
static double fall_of(SupportQuery query) {
    double ground = query.stacks->level->ground_y;
    Bounds below = query.base;
    below.low[1] = (float)ground + 2 * CONTACT;
    query.drop = query.base.low[1] - ground;
    search(&query, &query.stacks->staying, below, limit_by_landing);
    return query.drop;
}

static double drop_of(const Stacks *stacks, Slot slot, int *visits_left) {
    if (!is_raised(stacks->level, slot) || --*visits_left < 0)
        return 0;
    SupportQuery query = query_for(stacks, slot, visits_left);
    if (search(&query, &stacks->leaving, query.base, is_support))
        query.drop = fall_of(query);
    search(&query, &stacks->staying, query.base, limit_by_support);
    return isfinite(query.drop) ? query.drop : 0;
}

bool stack_has_support(const Stacks *stacks, Slot slot) {
    if (!is_raised(stacks->level, slot))
        return false;
    SupportQuery query = query_for(stacks, slot, NULL);
    return search(&query, &stacks->leaving, query.base, is_support) ||
           search(&query, &stacks->staying, query.base, is_support);
}

static bool is_steady_support(void *context, uint32_t item) {
    SupportQuery *query = context;
    Bounds top = bounds_of_top(query, item);
    bool is_under = true;
    for (int axis = 0; axis < 3; axis += 2)
        is_under &=
            top.low[axis] <= query->base.high[axis] && top.high[axis] >= query->base.low[axis];
    if (is_under && is_support(query, item) && drop_of_top(query, item) == 0)
        query->support = query->tops->slots.items[item];
    return query->support != NO_SLOT || --*query->visits_left < 0;
}

Slot stack_support_at(const Stacks *stacks, Slot slot, Vec3 foot) {
    SupportQuery query = query_for(stacks, slot, &(int){MAX_VISITS});
    Bounds place;
    vec3_store(foot, place.low);
    vec3_store(foot, place.high);
    search(&query, &stacks->staying, place, is_steady_support);
    return query.support;
}

double stack_drop(const Stacks *stacks, Slot slot) {
    return drop_of(stacks, slot, &(int){MAX_VISITS});
}
