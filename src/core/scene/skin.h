// Linear blend skinning and morph targets, on the CPU. A vertex is morphed first, and then moved by
// up to four joints.
#pragma once

#include "core/scene/transform.h"

#include <stdint.h>

enum { JOINTS_PER_VERTEX = 4 };

// The joints that move one vertex. The weights add up to 1. An unused entry has joint 0 and weight
// 0.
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

// A mesh owns its Skin and the arrays in it. A zeroed Skin means that the mesh is rigid.
typedef struct {
    Influence *influences; // by vertex
    // Vertex v has the deltas from delta_starts[v] up to delta_starts[v + 1]. NULL if there are no
    // morph targets.
    uint32_t *delta_starts;
    MorphDelta *deltas;
    struct JointBox *boxes; // by joint; mesh_finish fills them in
    uint32_t joint_count, target_count;
} Skin;

typedef struct {
    const Transform *joints; // skinning matrices, in mesh space; the entity's matrix applies after
    const float *weights;    // of the morph targets
    uint64_t key;            // if not 0, poses of one mesh that have the same key are equal
} Pose;

// Adds a joint in place of the weakest, if its weight is greater. Start from a zeroed Influence.
void influence_add(Influence *influence, uint16_t joint, float weight);
// Scales the weights to add up to 1. Returns false, changing nothing, if they are all 0.
bool influence_normalize(Influence *influence);

// Returns the weighted sum of a vertex's joint matrices.
Transform skin_matrix(const Skin *skin, const Pose *pose, uint32_t vertex);
// Returns the bind-pose position `given` with only its morph targets applied.
Vec3 skin_morphed(const Skin *skin, const Pose *pose, uint32_t vertex, const float given[3]);
// Morphs and skins the bind-pose position `given`. It must agree with pose_vertex in skin.glsl.
void skin_position(const Skin *skin, const Pose *pose, uint32_t vertex, const float given[3],
                   float posed[3]);
// Morphs and skins the bind-pose normal `given`, and normalises the result.
Vec3 skin_normal(const Skin *skin, const Pose *pose, uint32_t vertex, const float given[3]);
// Returns a hash of a vertex's joints, weights and morph offsets. Vertices for which those are the
// same move alike in every pose, and have the same hash.
uint32_t skin_motion_key(const Skin *skin, uint32_t vertex);
// These exchange one half of two skins: the influences and joint boxes, or the morph targets.
void skin_swap_joints(Skin *a, Skin *b);
void skin_swap_morphs(Skin *a, Skin *b);
void skin_free(Skin *skin);
