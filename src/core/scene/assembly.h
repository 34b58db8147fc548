// Lazy evaluation of parts and poses. An assembly is a root entity and the parts that are attached
// to it, at any depth; a root that is posed on demand is one even with no parts.
//
// The picker's BVH holds one box for a whole assembly. Its members' transforms and poses are out of
// date until assembly_place is called, which happens only when a query or an outline reaches that
// box. They are then like any other entities, until the scene next changes.
#pragma once

#include "core/scene/scene.h"

// Returns the root of an entity's assembly, or the entity itself if it is attached to nothing.
static inline Slot assembly_root_of(const Scene *scene, Slot slot) {
    while (scene->entities[slot].is_attached)
        slot = scene->hierarchy[slot].owner;
    return slot;
}

// Brings an assembly up to date. Any other entity is left alone.
static inline void assembly_place(const Scene *scene, Slot root) {
    if (scene->entities[root].is_assembly)
        scene->poser.place(scene->poser.context, root);
}

// Steps through an assembly, owners before their parts. Start with `slot` equal to `root`. Returns
// NO_SLOT after the last member, and at once for an entity that is no assembly.
Slot assembly_next(const Scene *scene, Slot root, Slot slot);
// Returns the world-space box that the picker's BVH holds for a slot: an assembly's for its root,
// an empty one for an attached part, and otherwise scene_pose_bounds_of.
Bounds assembly_bounds_of(const Scene *scene, Slot slot);
