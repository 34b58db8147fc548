// Stores the joint matrices that a host has given its entities, and serves as the scene's Poser. A
// zeroed Poses holds none.
#pragma once

#include "core/scene/scene.h"

typedef struct {
    Transform *joints; // the identity, for vertices with no weights; then the host's joints
    uint32_t count;    // includes the identity; 0 if the entity has no pose
} StoredPose;

typedef struct {
    ARRAY(StoredPose) stored;  // by slot, up to the last that has had a pose
    ARRAY(Transform) incoming; // scratch, where a new pose is checked before poses_set stores it
} Poses;

// Stores the first `count` matrices of `incoming` as an entity's pose. Returns false, keeping the
// old pose, if memory runs out.
bool poses_set(Poses *poses, Scene *scene, Slot slot, uint32_t count);
// Updates an entity's `posed` flag and bounds after its pose or its mesh has changed. The entity is
// left unposed if its mesh has no skin, or has more joints than its pose.
void poses_refit(Poses *poses, Scene *scene, Slot slot);
// Frees an entity's pose, if it has one.
void poses_forget(Poses *poses, Slot slot);
void poses_free(Poses *poses);
