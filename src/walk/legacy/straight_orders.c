#include "walk/legacy/straight_orders.h"

#include "core/pick/ray.h"
#include "walk/falling.h"
#include "walk/legacy/formation.h"

// Whether the unit, were its bounds `end`, would stand at its present height on something that
// stays.
static bool stays_on_support(const Stacks *stacks, const Picker *picker, Slot slot,
                             const Bounds *end) {
    Vec3 foot = bounds_center(end);
    foot.y = end->low[1];
    Slot support = stack_support_at(stacks, slot, foot);
    Ray down = {{foot.x, foot.y + CONTACT, foot.z}, {0, -1, 0}, 2 * CONTACT};
    return support != NO_SLOT && pick_ray_on(picker, support, &down).slot == support;
}

// How a unit comes down on its way to `goal`. `old` is its mover from an earlier order, or NULL.
static Descent ordered_descent(const Stacks *stacks, const RaisedGround *raised_ground, Slot slot,
                               const Mover *old, Vec3 goal) {
    const Level *level = stacks->level;
    const Transform *transform = &level->scene.transforms[slot];
    Vec3 here = transform_position(transform);
    goal.y = here.y;
    if (old && !old->keeps_to_ground) // it finishes the descent that it had begun
        return (Descent){here.y - old->goal.y, false};
    if (!old && !stack_has_support(stacks, slot)) // it is on the floor, or flies
        return (Descent){0, false};
    Bounds start = scene_bounds_of(&level->scene, slot),
           end = mover_bounds_at(&level->scene, slot, *transform, goal);
    if (stays_on_support(stacks, raised_ground->picker, slot, &end))
        return (Descent){0, true};
    double to_floor = greater(start.low[1] - level->ground_y, 0);
    // From a stack with no raised ground under it, it glides down to the floor.
    if (!old && !isfinite(raised_ground_drop(raised_ground, slot, &start)))
        return (Descent){to_floor, false};
    return (Descent){lesser(to_floor, raised_ground_drop(raised_ground, slot, &end)), true};
}

typedef struct {
    const Vec3 *next; // the place of the next ordered unit, in slot order
    Vec3 ahead;       // the way that the formation faces
} Places;

static Mover mover_to_next_place(void *context, const Stacks *stacks,
                                 const RaisedGround *raised_ground, Slot slot, const Mover *old) {
    Places *places = context;
    Vec3 place = *places->next++;
    Descent descent = ordered_descent(stacks, raised_ground, slot, old, place);
    return mover_create(&stacks->level->scene, slot, place, places->ahead, descent);
}

bool straight_orders_give(Movers *movers, Level *level, const Picker *picker, Vec3 goal,
                          size_t *count) {
    Scene *scene = &level->scene;
    SlotList units = {0};
    Vec3 *places = NULL, ahead = {0, 0, 0};
    bool given =
        ARRAY_RESERVE(&units, scene->selected_count) && BLOCK_RESIZE(places, scene->selected_count);
    for (Slot slot = 0; given && scene->selected_count && slot < scene->count; slot++)
        if (takes_order(scene, slot))
            units.items[units.count++] = slot;
    if (given && units.count)
        given = formation_plan(scene, units.items, NULL, units.count, goal, places, &ahead) &&
                falling_start_with(movers, level, picker, mover_to_next_place,
                                   &(Places){places, ahead});
    *count = given ? units.count : 0;
    for (size_t i = 0; i < *count; i++)
        animator_set_walking(level->animator, scene, units.items[i], true);
    ARRAY_FREE(&units);
    free(places);
    return given;
}
