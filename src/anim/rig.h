// A rig for skinning one kind's mesh: a skeleton, and the node that each of the mesh's joints
// follows. A Rig is reference-counted.
#pragma once

#include "anim/skeleton.h"
#include "core/scene/skin.h"

typedef struct {
    uint32_t node;          // NO_INDEX for a joint that never moves: its matrix is the identity
    Transform inverse_bind; // from the mesh's space to the node's, in the bind pose
} Joint;

typedef struct {
    int references;
    Skeleton *skeleton; // holds one reference
    Transform root;     // the parent transform of the nodes that have no parent
    ARRAY(Joint) joints;
} Rig;

// Returns a rig with one reference and no joints, or NULL if memory runs out. Retains `skeleton`.
Rig *rig_create(Skeleton *skeleton, const Transform *root);
Rig *rig_retain(Rig *rig);
// Accepts NULL.
void rig_release(Rig *rig);

// Forward kinematics: writes each joint's skinning matrix to `joints`. On entry `nodes` holds each
// node's matrix relative to its parent, and on return its matrix in model space.
void rig_skinning_matrices(const Rig *rig, Transform *nodes, Transform *joints);
