#include "game/stacks.h"

#define CONTACT 0.01f
// Each entity asks those under it, so a great heap is left standing rather than searched.
enum { MOST_VISITS = 64 };

typedef struct {
    const Level *level;
    const Picker *picker;
    int *visits_left;
    Slot slot;
    float base;
    double drop; // the least that its supports allow; infinite while it has none
} Resting;

static double drop_of(Resting resting);

static bool weigh_support(void *context, Slot support) {
    Resting *resting = context;
    const Level *level = resting->level;
    Bounds bounds = scene_bounds_of(&level->scene, support);
    if (support == resting->slot || fabsf(bounds.high[1] - resting->base) > CONTACT)
        return false;
    double drop = resting->base - level->ground_y;
    if (!takes_order(&level->scene, resting->slot) && !takes_order(&level->scene, support)) {
        Resting below = *resting;
        below.slot = support;
        drop = drop_of(below);
    }
    resting->drop = lesser(resting->drop, drop);
    return drop == 0 || takes_order(&level->scene, resting->slot);
}

static double drop_of(Resting resting) {
    const Scene *scene = &resting.level->scene;
    Bounds under = scene_bounds_of(scene, resting.slot);
    resting.base = under.low[1];
    resting.drop = INFINITY;
    if (resting.base <= resting.level->ground_y + CONTACT ||
        scene->entities[resting.slot].speed <= 0 || --*resting.visits_left < 0)
        return 0;
    for (int axis = 0; axis < 3; axis += 2) { // a neighbour that only brushes it holds nothing up
        under.low[axis] += CONTACT;
        under.high[axis] -= CONTACT;
    }
    under.low[1] = resting.base - CONTACT;
    under.high[1] = resting.base;
    picker_find_in_bounds(resting.picker, &under, weigh_support, &resting);
    return isfinite(resting.drop) ? resting.drop : 0;
}

double stack_drop(const Level *level, const Picker *picker, Slot slot) {
    return drop_of((Resting){
        .level = level, .picker = picker, .visits_left = &(int){MOST_VISITS}, .slot = slot});
}
