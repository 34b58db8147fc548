// The poses that a host has given its entities. Zeroed, there are none.
#pragma once

#include "core/scene/scene.h"

typedef struct {
    Transform *joints; // the first is the identity, for vertices with no weights
    uint32_t count;
} StoredPose;

typedef struct {
    ARRAY(StoredPose) stored; // by slot, up to the last that has had one
    ARRAY(Transform) incoming;
} Poses;

// Takes the first `count` of `incoming`. Fails only for want of memory, and then changes nothing.
bool poses_set(Poses *poses, Scene *scene, Slot slot, uint32_t count);
// After a change of the entity's mesh, or to that mesh.
void poses_refit(Poses *poses, Scene *scene, Slot slot);
void poses_forget(Poses *poses, Slot slot);
void poses_free(Poses *poses);
