#include "walk/falling.h"

// The horizontal length of the shortest movable entity above the floor; infinite if there is none.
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

// The fall of an entity that takes no part in the order. Raised ground may end it early.
static Descent unordered_descent(const Stacks *stacks, const RaisedGround *raised_ground,
                                 Slot slot) {
    double drop = stack_drop(stacks, slot);
    if (drop == 0)
        return (Descent){0, false};
    Bounds body = scene_bounds_of(&stacks->level->scene, slot);
    double to_ground = raised_ground_drop(raised_ground, slot, &body);
    return (Descent){to_ground > 0 ? lesser(drop, to_ground) : drop, isfinite(to_ground)};
}

bool falling_start_with(Movers *movers, const Level *level, const Picker *picker,
                        OrderedMover *make, void *context) {
    const Scene *scene = &level->scene;
    Movers fresh = {.raised_ground = {.level = level, .picker = picker}};
    Stacks stacks = {.level = level};
    double shortest = shortest_raised(level);
    bool has_memory = ARRAY_RESERVE(&fresh.list, movers->list.count + scene->selected_count);
    // With nothing above the floor, nothing can fall, and the BVHs are not needed.
    if (has_memory && isfinite(shortest))
        has_memory = stacks_build(&stacks) && raised_ground_build(&fresh.raised_ground, shortest);

    size_t next_old = 0;
    for (Slot slot = 0; has_memory && slot < scene->count; slot++) {
        const Mover *old = NULL;
        if (next_old < movers->list.count && movers->list.items[next_old].slot == slot)
            old = &movers->list.items[next_old++];
        if (takes_order(scene, slot)) {
            if (make)
                has_memory = ARRAY_PUSH(&fresh.list,
                                        make(context, &stacks, &fresh.raised_ground, slot, old));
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

bool falling_start(Movers *movers, const Level *level, const Picker *picker) {
    return falling_start_with(movers, level, picker, NULL, NULL);
}
