// What poses one kind's mesh: a skeleton, and which of its nodes the mesh's joints follow. It is
// shared by counting references.
#pragma once

#include "anim/skeleton.h"
#include "core/scene/skin.h"

typedef struct {
    uint32_t node; // NO_INDEX for a joint that never moves from where the mesh has it
    Transform inverse_bind;
} Joint;

typedef struct {
    int references;
    Skeleton *skeleton; // one reference
    Transform root;     // over the nodes that have no parent
    ARRAY(Joint) joints;
} Rig;

// With one reference and no joints, or NULL when memory runs out.
Rig *rig_create(Skeleton *skeleton, const Transform *root);
Rig *rig_retain(Rig *rig);
// Accepts NULL.
void rig_release(Rig *rig);

// `nodes` comes with each node's matrix in its parent, and leaves with its matrix in the model.
void rig_skinning_matrices(const Rig *rig, Transform *nodes, Transform *joints);
