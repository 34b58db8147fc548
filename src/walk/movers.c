#include "walk/movers.h"

#include "input/event.h"

#define TURN_PER_TICK radians(540.0 / TICKS_PER_SECOND)
// A direction shorter than this gives no heading.
#define MIN_DIRECTION_LENGTH 1e-3

// The signed angle about the vertical, in radians, from the transform's front to `direction`.
static float turn_towards(const Transform *transform, Vec3 direction) {
    Vec3 front = transform_column(transform, 2);
    return vec3_length(direction) > MIN_DIRECTION_LENGTH
               ? (float)atan2(vec3_cross(front, direction).y, vec3_dot(front, direction))
               : 0;
}

Mover mover_create(const Scene *scene, Slot slot, Vec3 goal, Vec3 ahead, Descent descent) {
    const Transform *transform = &scene->transforms[slot];
    Vec3 here = transform_position(transform);
    float turn = turn_towards(transform, (Vec3){goal.x - here.x, 0, goal.z - here.z});
    // The shorter way round from the heading in which it arrives.
    float final_turn = turn + remainderf(turn_towards(transform, ahead) - turn, (float)(2 * PI));
    goal.y = here.y - descent.drop;
    return (Mover){slot, *transform, here, goal, 0, turn, final_turn, descent.keeps_to_ground,
                   false};
}

Bounds mover_bounds_at(const Scene *scene, Slot slot, Transform facing, Vec3 place) {
    transform_set_position(&facing, place);
    return transform_bounds(&facing, &scene_mesh_of(scene, slot)->bounds);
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

// Moves `position` by at most `stride`. Returns whether it has arrived.
static bool step_towards(Vec3 *position, Vec3 goal, double stride) {
    double left = vec3_length(vec3_sub(goal, *position));
    *position = left > stride ? vec3_mix(*position, goal, stride / left) : goal;
    return left <= stride;
}

// Steps horizontally, then sinks as far as raised ground allows. Returns whether it has arrived.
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

// Returns whether the mover has further to go, or to turn.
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
        if (!movers->list.items[i].is_held &&
            !step_mover(&movers->list.items[i], &level->scene, &movers->raised_ground)) {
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
