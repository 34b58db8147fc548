#include "walk/movers.h"

#include "core/pick/ray.h"
#include "input/event.h"
#include "walk/formation.h"

#define TURN_PER_TICK radians(540.0 / TICKS_PER_SECOND)

static float turn_towards(const Transform *transform, Vec3 direction) {
    Vec3 front = transform_column(transform, 2);
    return vec3_length(direction) > 1e-3
               ? (float)atan2(vec3_cross(front, direction).y, vec3_dot(front, direction))
               : 0;
}

// How an entity's height changes on its way.
typedef struct {
    double drop;
    bool keeps_to_ground;
} Descent;

static Mover mover_create(const Scene *scene, Slot slot, Vec3 goal, Vec3 ahead, Descent descent) {
    const Transform *transform = &scene->transforms[slot];
    Vec3 here = transform_position(transform);
    float turn = turn_towards(transform, (Vec3){goal.x - here.x, 0, goal.z - here.z});
    float final_turn = turn + remainderf(turn_towards(transform, ahead) - turn, (float)(2 * PI));
    goal.y = here.y - descent.drop;
    return (Mover){slot, *transform, here, goal, 0, turn, final_turn, descent.keeps_to_ground};
}

// Infinite if nothing that can move is above the ground.
static double shortest_raised(const Level *level) {
    double shortest = INFINITY;
    for (Slot slot = 0; slot < level->scene.count; slot++) {
        if (is_raised(level, slot)) {
            Bounds bounds = scene_bounds_of(&level->scene, slot);
            shortest = lesser(shortest, horizontal_length(&bounds));
        }
    }
    return shortest;
}

// The bounds that it would have at `place`.
static Bounds mover_bounds_at(const Scene *scene, Slot slot, Transform facing, Vec3 place) {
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
static Descent ordered_descent(const Stacks *stacks, const RaisedGround *raised_ground, Slot slot,
                               const Mover *old, Vec3 goal) {
    const Level *level = stacks->level;
    const Transform *transform = &level->scene.transforms[slot];
    Vec3 here = transform_position(transform);
    goal.y = here.y;
    if (old && !old->keeps_to_ground)
        return (Descent){here.y - old->goal.y, false};
    if (!old && !stack_has_support(stacks, slot))
        return (Descent){0, false};
    Bounds start = scene_bounds_of(&level->scene, slot),
           end = mover_bounds_at(&level->scene, slot, *transform, goal);
    if (stays_on_support(stacks, raised_ground->picker, slot, &end))
        return (Descent){0, true};
    double to_floor = greater(start.low[1] - level->ground_y, 0);
    if (!old && !isfinite(raised_ground_drop(raised_ground, slot, &start)))
        return (Descent){to_floor, false};
    return (Descent){lesser(to_floor, raised_ground_drop(raised_ground, slot, &end)), true};
}

static Descent unordered_descent(const Stacks *stacks, const RaisedGround *raised_ground,
                                 Slot slot) {
    double drop = stack_drop(stacks, slot);
    if (drop == 0)
        return (Descent){0, false};
    Bounds body = scene_bounds_of(&stacks->level->scene, slot);
    double to_ground = raised_ground_drop(raised_ground, slot, &body);
    return (Descent){to_ground > 0 ? lesser(drop, to_ground) : drop, isfinite(to_ground)};
}

// `places` has one for each entity that takes the order, in slot order; or with NULL, they leave.
static bool replace_movers(Movers *movers, const Level *level, const Picker *picker,
                           const Vec3 *places, Vec3 ahead) {
    const Scene *scene = &level->scene;
    Movers fresh = {.raised_ground = {.level = level, .picker = picker}};
    Stacks stacks = {.level = level};
    double shortest = shortest_raised(level);
    bool has_memory =
        ARRAY_RESERVE(&fresh.list, movers->list.count + scene->selected_count) &&
        (!isfinite(shortest) ||
         (stacks_build(&stacks) && raised_ground_build(&fresh.raised_ground, shortest)));
    size_t passed = 0;
    for (Slot slot = 0; has_memory && slot < scene->count; slot++) {
        const Mover *old = passed < movers->list.count && movers->list.items[passed].slot == slot
                               ? &movers->list.items[passed++]
                               : NULL;
        if (takes_order(scene, slot)) {
            if (!places)
                continue;
            Descent descent = ordered_descent(&stacks, &fresh.raised_ground, slot, old, *places);
            has_memory =
                ARRAY_PUSH(&fresh.list, mover_create(scene, slot, *places++, ahead, descent));
        } else if (old) {
            has_memory = ARRAY_PUSH(&fresh.list, *old);
        } else {
            Descent descent = unordered_descent(&stacks, &fresh.raised_ground, slot);
            Vec3 here = transform_position(&scene->transforms[slot]);
            has_memory =
                descent.drop <= 0 ||
                ARRAY_PUSH(&fresh.list, mover_create(scene, slot, here, (Vec3){0, 0, 0}, descent));
        }
    }
    has_memory = has_memory && ARRAY_RESERVE(&fresh.arrived, fresh.list.count);
    stacks_free(&stacks);
    movers_free(has_memory ? movers : &fresh);
    if (has_memory)
        *movers = fresh;
    return has_memory;
}

bool movers_give(Movers *movers, Level *level, const Picker *picker, Vec3 goal, size_t *count) {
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
                                       replace_movers(movers, level, picker, places, ahead)));
    *count = given ? units.count : 0;
    for (size_t i = 0; i < *count; i++)
        animator_set_walking(level->animator, scene, units.items[i], true);
    ARRAY_FREE(&units);
    free(places);
    return given;
}

bool movers_dismiss(Movers *movers, const Level *level, const Picker *picker) {
    return replace_movers(movers, level, picker, NULL, (Vec3){0, 0, 0});
}

size_t movers_stop(Movers *movers, Level *level) {
    size_t kept = 0, count = movers->list.count;
    for (size_t i = 0; i < count; i++) {
        if (takes_order(&level->scene, movers->list.items[i].slot))
            animator_set_walking(level->animator, &level->scene, movers->list.items[i].slot, false);
        else
            movers->list.items[kept++] = movers->list.items[i];
    }
    movers->list.count = kept;
    return count - kept;
}

// Both return whether it has arrived.
static bool step_towards(Vec3 *position, Vec3 goal, double stride) {
    double left = vec3_length(vec3_sub(goal, *position));
    *position = left > stride ? vec3_mix(*position, goal, stride / left) : goal;
    return left <= stride;
}

static bool step_over_ground(Mover *mover, const Scene *scene, const RaisedGround *raised_ground,
                             double stride) {
    Vec3 *position = &mover->position, goal = mover->goal;
    bool is_above_goal = step_towards(position, (Vec3){goal.x, position->y, goal.z}, stride);
    Bounds body = mover_bounds_at(scene, mover->slot, mover->facing, *position);
    double clearance =
        is_above_goal ? stride : raised_ground_drop(raised_ground, mover->slot, &body);
    position->y = greater(position->y - lesser(clearance, stride), goal.y);
    return is_above_goal && position->y == goal.y;
}

// Returns whether it has further to go.
static bool step_mover(Mover *mover, Scene *scene, const RaisedGround *raised_ground) {
    Transform transform = scene->transforms[mover->slot];
    if (mover->turned != mover->turn) {
        mover->turned =
            (float)clamp(mover->turn, mover->turned - TURN_PER_TICK, mover->turned + TURN_PER_TICK);
        transform = transform_turned(&mover->facing, mover->turned);
    }
    double stride = (double)scene->entities[mover->slot].speed / TICKS_PER_SECOND;
    bool arrived = mover->keeps_to_ground && mover->position.y > mover->goal.y
                       ? step_over_ground(mover, scene, raised_ground, stride)
                       : step_towards(&mover->position, mover->goal, stride);
    transform_set_position(&transform, mover->position);
    scene_move(scene, mover->slot, &transform);
    if (arrived)
        mover->turn = mover->final_turn;
    return !arrived || mover->turned != mover->turn;
}

void movers_tick(Movers *movers, Level *level) {
    size_t kept = 0;
    movers->arrived.count = 0;
    for (size_t i = 0; i < movers->list.count; i++) {
        if (!step_mover(&movers->list.items[i], &level->scene, &movers->raised_ground)) {
            animator_set_walking(level->animator, &level->scene, movers->list.items[i].slot, false);
            movers->arrived.items[movers->arrived.count++] = movers->list.items[i].slot;
            continue;
        }
        if (kept != i)
            movers->list.items[kept] = movers->list.items[i];
        kept++;
    }
    movers->list.count = kept;
}

void movers_free(Movers *movers) {
    ARRAY_FREE(&movers->list);
    ARRAY_FREE(&movers->arrived);
    raised_ground_free(&movers->raised_ground);
}
