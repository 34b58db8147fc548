#include "game/orders.h"

#include "base/event.h"
#include "game/formation.h"

#define TURN_PER_TICK radians(540.0 / TICKS_PER_SECOND)

static float turn_towards(const Transform *transform, Vec3 way) {
    Vec3 front = transform_column(transform, 2);
    return vec3_length(way) > 1e-3 ? (float)atan2(vec3_cross(front, way).y, vec3_dot(front, way))
                                   : 0;
}

static Walker walker_for(const Scene *scene, Slot slot, Vec3 goal, Vec3 ahead, double drop) {
    const Transform *transform = &scene->transforms[slot];
    Vec3 here = transform_position(transform);
    float turn = turn_towards(transform, (Vec3){goal.x - here.x, 0, goal.z - here.z});
    float last_turn = turn + remainderf(turn_towards(transform, ahead) - turn, (float)(2 * PI));
    return (Walker){slot, *transform, here, {goal.x, here.y - drop, goal.z}, 0, turn, last_turn};
}

static bool any_is_raised(const Level *level) {
    for (Slot slot = 0; slot < level->scene.count; slot++)
        if (is_raised(level, slot))
            return true;
    return false;
}

static double drop_for(const Stacks *stacks, Slot slot) {
    const Level *level = stacks->level;
    if (!takes_order(&level->scene, slot))
        return stack_drop(stacks, slot);
    return stack_bears(stacks, slot) ? scene_bounds_of(&level->scene, slot).low[1] - level->ground_y
                                     : 0;
}

// `places` has one for each entity that takes the order, in slot order.
static bool replace_walkers(Orders *orders, const Level *level, const Vec3 *places, Vec3 ahead) {
    const Scene *scene = &level->scene;
    Orders fresh = {0};
    Stacks stacks = {.level = level};
    bool has_room = ARRAY_RESERVE(&fresh.walkers, orders->walkers.count + scene->selected_count) &&
                    (!any_is_raised(level) || stacks_build(&stacks));
    size_t passed = 0;
    for (Slot slot = 0; has_room && slot < scene->count; slot++) {
        const Walker *old =
            passed < orders->walkers.count && orders->walkers.items[passed].slot == slot
                ? &orders->walkers.items[passed++]
                : NULL;
        Vec3 here = transform_position(&scene->transforms[slot]);
        double drop = old ? here.y - old->goal.y : drop_for(&stacks, slot);
        if (takes_order(scene, slot))
            has_room = ARRAY_PUSH(&fresh.walkers, walker_for(scene, slot, *places++, ahead, drop));
        else if (old || drop > 0)
            has_room = ARRAY_PUSH(
                &fresh.walkers, old ? *old : walker_for(scene, slot, here, (Vec3){0, 0, 0}, drop));
    }
    stacks_free(&stacks);
    orders_free(has_room ? orders : &fresh);
    if (has_room)
        *orders = fresh;
    return has_room;
}

bool orders_give(Orders *orders, const Level *level, const Picker *picker, Vec3 goal,
                 size_t *count) {
    const Scene *scene = &level->scene;
    (void)picker;
    SlotList units = {0};
    Vec3 *places = NULL, ahead = {0, 0, 0};
    bool given =
        ARRAY_RESERVE(&units, scene->selected_count) && BLOCK_RESIZE(places, scene->selected_count);
    for (Slot slot = 0; given && scene->selected_count && slot < scene->count; slot++)
        if (takes_order(scene, slot))
            units.items[units.count++] = slot;
    given = given && (!units.count ||
                      (formation_plan(scene, units.items, units.count, goal, places, &ahead) &&
                       replace_walkers(orders, level, places, ahead)));
    *count = given ? units.count : 0;
    ARRAY_FREE(&units);
    free(places);
    return given;
}

// Returns whether it has further to go.
static bool walk(Walker *walker, Scene *scene) {
    Transform transform = scene->transforms[walker->slot];
    if (walker->turned != walker->turn) {
        walker->turned = (float)clamp(walker->turn, walker->turned - TURN_PER_TICK,
                                      walker->turned + TURN_PER_TICK);
        transform = transform_turned(&walker->facing, walker->turned);
    }
    double stride = (double)scene->entities[walker->slot].speed / TICKS_PER_SECOND;
    double left = vec3_length(vec3_sub(walker->goal, walker->position));
    walker->position =
        left > stride ? vec3_mix(walker->position, walker->goal, stride / left) : walker->goal;
    transform_set_position(&transform, walker->position);
    scene_move(scene, walker->slot, &transform);
    if (left <= stride)
        walker->turn = walker->last_turn;
    return left > stride || walker->turned != walker->turn;
}

void orders_tick(Orders *orders, Scene *scene) {
    size_t kept = 0;
    for (size_t i = 0; i < orders->walkers.count; i++) {
        if (!walk(&orders->walkers.items[i], scene))
            continue;
        if (kept != i)
            orders->walkers.items[kept] = orders->walkers.items[i];
        kept++;
    }
    orders->walkers.count = kept;
}

void orders_free(Orders *orders) {
    ARRAY_FREE(&orders->walkers);
}
