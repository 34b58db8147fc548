#include "walk/movers.h"

#include "core/pick/ray.h"
#include "input/event.h"
#include "walk/formation.h"

#define TURN_PER_TICK radians(540.0 / TICKS_PER_SECOND)

static float turn_towards(const Transform *transform, Vec3 way) {
    Vec3 front = transform_column(transform, 2);
    return vec3_length(way) > 1e-3 ? (float)atan2(vec3_cross(front, way).y, vec3_dot(front, way))
                                   : 0;
}

// How an entity's height changes on its way.
typedef struct {
    double drop;
    bool keeps_to_ground;
} Descent;

static Walker walker_for(const Scene *scene, Slot slot, Vec3 goal, Vec3 ahead, Descent descent) {
    const Transform *transform = &scene->transforms[slot];
    Vec3 here = transform_position(transform);
    float turn = turn_towards(transform, (Vec3){goal.x - here.x, 0, goal.z - here.z});
    float last_turn = turn + remainderf(turn_towards(transform, ahead) - turn, (float)(2 * PI));
    goal.y = here.y - descent.drop;
    return (Walker){slot, *transform, here, goal, 0, turn, last_turn, descent.keeps_to_ground};
}

// Infinite if nothing that can move is above the ground.
static double shortest_raised(const Level *level) {
    double shortest = INFINITY;
    for (Slot slot = 0; slot < level->scene.count; slot++) {
        if (is_raised(level, slot)) {
            Bounds bounds = scene_bounds_of(&level->scene, slot);
            shortest = lesser(shortest, ground_length(&bounds));
        }
    }
    return shortest;
}

// The bounds that it would have at `place`.
static Bounds body_at(const Scene *scene, Slot slot, Transform facing, Vec3 place) {
    transform_set_position(&facing, place);
    return transform_bounds(&facing, &scene_mesh_of(scene, slot)->bounds);
}

static bool stays_on_support(const Stacks *stacks, const Picker *picker, Slot slot,
                             const Bounds *end) {
    Vec3 foot = bounds_center(end);
    foot.y = end->low[1];
    Slot support = stack_support_at(stacks, slot, foot);
    Ray down = {{foot.x, foot.y + CONTACT, foot.z}, {0, -1, 0}, 2 * CONTACT};
    return support != NO_SLOT && pick_ray_on(picker, support, &down).slot == support;
}

// `old` is its walk under an earlier order, or NULL.
static Descent ordered_descent(const Stacks *stacks, const Footing *footing, Slot slot,
                               const Walker *old, Vec3 goal) {
    const Level *level = stacks->level;
    const Transform *transform = &level->scene.transforms[slot];
    Vec3 here = transform_position(transform);
    goal.y = here.y;
    if (old && !old->keeps_to_ground)
        return (Descent){here.y - old->goal.y, false};
    if (!old && !stack_bears(stacks, slot))
        return (Descent){0, false};
    Bounds start = scene_bounds_of(&level->scene, slot),
           end = body_at(&level->scene, slot, *transform, goal);
    if (stays_on_support(stacks, footing->picker, slot, &end))
        return (Descent){0, true};
    double to_floor = greater(start.low[1] - level->ground_y, 0);
    if (!old && !isfinite(footing_drop(footing, slot, &start)))
        return (Descent){to_floor, false};
    return (Descent){lesser(to_floor, footing_drop(footing, slot, &end)), true};
}

static Descent unordered_descent(const Stacks *stacks, const Footing *footing, Slot slot) {
    double drop = stack_drop(stacks, slot);
    if (drop == 0)
        return (Descent){0, false};
    Bounds body = scene_bounds_of(&stacks->level->scene, slot);
    double to_ground = footing_drop(footing, slot, &body);
    return (Descent){to_ground > 0 ? lesser(drop, to_ground) : drop, isfinite(to_ground)};
}

// `places` has one for each entity that takes the order, in slot order; or with NULL, they leave.
static bool replace_walkers(Orders *orders, const Level *level, const Picker *picker,
                            const Vec3 *places, Vec3 ahead) {
    const Scene *scene = &level->scene;
    Orders fresh = {.footing = {.level = level, .picker = picker}};
    Stacks stacks = {.level = level};
    double shortest = shortest_raised(level);
    bool has_room =
        ARRAY_RESERVE(&fresh.walkers, orders->walkers.count + scene->selected_count) &&
        (!isfinite(shortest) || (stacks_build(&stacks) && footing_build(&fresh.footing, shortest)));
    size_t passed = 0;
    for (Slot slot = 0; has_room && slot < scene->count; slot++) {
        const Walker *old =
            passed < orders->walkers.count && orders->walkers.items[passed].slot == slot
                ? &orders->walkers.items[passed++]
                : NULL;
        if (takes_order(scene, slot)) {
            if (!places)
                continue;
            Descent descent = ordered_descent(&stacks, &fresh.footing, slot, old, *places);
            has_room =
                ARRAY_PUSH(&fresh.walkers, walker_for(scene, slot, *places++, ahead, descent));
        } else if (old) {
            has_room = ARRAY_PUSH(&fresh.walkers, *old);
        } else {
            Descent descent = unordered_descent(&stacks, &fresh.footing, slot);
            Vec3 here = transform_position(&scene->transforms[slot]);
            has_room =
                descent.drop <= 0 ||
                ARRAY_PUSH(&fresh.walkers, walker_for(scene, slot, here, (Vec3){0, 0, 0}, descent));
        }
    }
    has_room = has_room && ARRAY_RESERVE(&fresh.arrived, fresh.walkers.count);
    stacks_free(&stacks);
    orders_free(has_room ? orders : &fresh);
    if (has_room)
        *orders = fresh;
    return has_room;
}

bool orders_give(Orders *orders, Level *level, const Picker *picker, Vec3 goal, size_t *count) {
    Scene *scene = &level->scene;
    SlotList units = {0};
    Vec3 *places = NULL, ahead = {0, 0, 0};
    bool given =
        ARRAY_RESERVE(&units, scene->selected_count) && BLOCK_RESIZE(places, scene->selected_count);
    for (Slot slot = 0; given && scene->selected_count && slot < scene->count; slot++)
        if (takes_order(scene, slot))
            units.items[units.count++] = slot;
    given = given && (!units.count || (formation_plan(scene, units.items, NULL, units.count, goal,
                                                      places, &ahead) &&
                                       replace_walkers(orders, level, picker, places, ahead)));
    *count = given ? units.count : 0;
    for (size_t i = 0; i < *count; i++)
        animator_set_walking(level->animator, scene, units.items[i], true);
    ARRAY_FREE(&units);
    free(places);
    return given;
}

bool orders_dismiss(Orders *orders, const Level *level, const Picker *picker) {
    return replace_walkers(orders, level, picker, NULL, (Vec3){0, 0, 0});
}

size_t orders_stop(Orders *orders, Level *level) {
    size_t kept = 0, count = orders->walkers.count;
    for (size_t i = 0; i < count; i++) {
        if (takes_order(&level->scene, orders->walkers.items[i].slot))
            animator_set_walking(level->animator, &level->scene, orders->walkers.items[i].slot,
                                 false);
        else
            orders->walkers.items[kept++] = orders->walkers.items[i];
    }
    orders->walkers.count = kept;
    return count - kept;
}

// Both return whether it has arrived.
static bool step_towards(Vec3 *position, Vec3 goal, double stride) {
    double left = vec3_length(vec3_sub(goal, *position));
    *position = left > stride ? vec3_mix(*position, goal, stride / left) : goal;
    return left <= stride;
}

static bool step_over_ground(Walker *walker, const Scene *scene, const Footing *footing,
                             double stride) {
    Vec3 *position = &walker->position, goal = walker->goal;
    bool is_above_goal = step_towards(position, (Vec3){goal.x, position->y, goal.z}, stride);
    Bounds body = body_at(scene, walker->slot, walker->facing, *position);
    double room = is_above_goal ? stride : footing_drop(footing, walker->slot, &body);
    position->y = greater(position->y - lesser(room, stride), goal.y);
    return is_above_goal && position->y == goal.y;
}

// Returns whether it has further to go.
static bool walk(Walker *walker, Scene *scene, const Footing *footing) {
    Transform transform = scene->transforms[walker->slot];
    if (walker->turned != walker->turn) {
        walker->turned = (float)clamp(walker->turn, walker->turned - TURN_PER_TICK,
                                      walker->turned + TURN_PER_TICK);
        transform = transform_turned(&walker->facing, walker->turned);
    }
    double stride = (double)scene->entities[walker->slot].speed / TICKS_PER_SECOND;
    bool arrived = walker->keeps_to_ground && walker->position.y > walker->goal.y
                       ? step_over_ground(walker, scene, footing, stride)
                       : step_towards(&walker->position, walker->goal, stride);
    transform_set_position(&transform, walker->position);
    scene_move(scene, walker->slot, &transform);
    if (arrived)
        walker->turn = walker->last_turn;
    return !arrived || walker->turned != walker->turn;
}

void orders_tick(Orders *orders, Level *level) {
    size_t kept = 0;
    orders->arrived.count = 0;
    for (size_t i = 0; i < orders->walkers.count; i++) {
        if (!walk(&orders->walkers.items[i], &level->scene, &orders->footing)) {
            animator_set_walking(level->animator, &level->scene, orders->walkers.items[i].slot,
                                 false);
            orders->arrived.items[orders->arrived.count++] = orders->walkers.items[i].slot;
            continue;
        }
        if (kept != i)
            orders->walkers.items[kept] = orders->walkers.items[i];
        kept++;
    }
    orders->walkers.count = kept;
}

void orders_free(Orders *orders) {
    ARRAY_FREE(&orders->walkers);
    ARRAY_FREE(&orders->arrived);
    footing_free(&orders->footing);
}
