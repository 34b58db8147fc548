#include "core/scene/assembly.h"

// Returns the first that is attached of `slot` and its later siblings.
static Slot first_attached(const Scene *scene, Slot slot) {
    while (slot != NO_SLOT && !scene->entities[slot].is_attached)
        slot = scene->hierarchy[slot].next;
    return slot;
}

Slot assembly_next(const Scene *scene, Slot root, Slot slot) {
    if (!scene->entities[root].is_assembly || !scene->hierarchy)
        return NO_SLOT;
    Slot next = first_attached(scene, scene->hierarchy[slot].first_part);
    for (; next == NO_SLOT && slot != root; slot = scene->hierarchy[slot].owner)
        next = first_attached(scene, scene->hierarchy[slot].next);
    return next;
}

Bounds assembly_bounds_of(const Scene *scene, Slot slot) {
    if (!scene_is_seen(scene, slot) || scene->entities[slot].is_attached)
        return BOUNDS_EMPTY;
    if (!scene->entities[slot].is_assembly)
        return scene_pose_bounds_of(scene, slot);
    return transform_bounds(&scene->transforms[slot], &scene->assembly_bounds[slot]);
}
