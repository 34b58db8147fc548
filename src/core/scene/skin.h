// How a mesh's vertices follow a pose: morph targets first, then up to four joints.
#pragma once

#include "core/scene/transform.h"

#include <stdint.h>

enum { JOINTS_PER_VERTEX = 4 };

// The weights add up to 1. An unused place has joint 0 and no weight.
typedef struct {
    uint16_t joints[JOINTS_PER_VERTEX];
    float weights[JOINTS_PER_VERTEX];
} Influence;

// What one morph target, at a weight of 1, adds to one vertex.
typedef struct {
    float position[3];
    uint32_t target;
    float normal[3];
} MorphDelta;

// Zeroed, the mesh is rigid.
typedef struct {
    Influence *influences;  // by vertex
    uint32_t *delta_starts; // by vertex, and one more; NULL without morph targets
    MorphDelta *deltas;
    struct JointBox *boxes; // by joint; mesh_finish fills them in
    uint32_t joint_count, target_count;
} Skin;

typedef struct {
    const Transform *joints; // from the mesh as given to its pose; the entity's matrix comes after
    const float *weights;    // of the morph targets
    uint64_t key;            // if not 0, other poses of this mesh with that key are the same
} Pose;

// Takes a joint if it is among the strongest so far. Start from a zeroed Influence.
void influence_add(Influence *influence, uint16_t joint, float weight);
// False, leaving it as it was, if it has no weight at all.
bool influence_normalize(Influence *influence);

// The vertex's joints, blended.
Transform skin_matrix(const Skin *skin, const Pose *pose, uint32_t vertex);
// The twin of pose_vertex in skin.glsl. `given` is the vertex as the mesh has it.
void skin_position(const Skin *skin, const Pose *pose, uint32_t vertex, const float given[3],
                   float posed[3]);
Vec3 skin_normal(const Skin *skin, const Pose *pose, uint32_t vertex, const float given[3]);
// The same for vertices that every pose moves alike.
uint32_t skin_motion_key(const Skin *skin, uint32_t vertex);
void skin_free(Skin *skin);
