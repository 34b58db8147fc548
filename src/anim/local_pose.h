// Keyframe sampling and pose blending. A LocalPose holds each node's translation, rotation and
// scale relative to its parent, and the morph target weights, at one moment of a clip. Keyframes
// are interpolated by step, by lerp (slerp for rotations) or by cubic Hermite spline.
#pragma once

#include "anim/skeleton.h"

#define NO_CLIP NO_INDEX

typedef struct {
    Trs *trs;          // by node; valid only where `is_animated`
    bool *is_animated; // by node; the others keep the skeleton's default
    float *weights;    // of the morph targets, indexed as Skeleton.weights
} LocalPose;

// Allocates a pose for `skeleton`. Returns false if memory runs out; free the pose either way.
bool local_pose_init(LocalPose *local_pose, const Skeleton *skeleton);
void local_pose_free(LocalPose *local_pose);

// Samples a clip's keyframes at `frame`, which is in ticks. Whatever the clip does not animate
// takes its default value, as everything does with NO_CLIP.
void local_pose_sample(LocalPose *local_pose, const Skeleton *skeleton, uint32_t clip,
                       uint32_t frame);
// The same at any moment.
void local_pose_sample_at(LocalPose *local_pose, const Skeleton *skeleton, uint32_t clip,
                          double seconds);
// Marks the node as animated, and returns its TRS, which starts from the default.
Trs *local_pose_edit(LocalPose *local_pose, const Skeleton *skeleton, size_t node);
// Returns the floats that a channel for this node and path sets. Marks the node as local_pose_edit
// does.
float *local_pose_values(LocalPose *local_pose, const Skeleton *skeleton, uint32_t node, Path path);
// Blends `local_pose` towards `other`, for a cross-fade: a `t` of 0 keeps it, and 1 gives `other`.
// Rotations are slerped, and translations, scales and morph weights are lerped.
void local_pose_blend(LocalPose *local_pose, const LocalPose *other, const Skeleton *skeleton,
                      double t);
// Writes each node's matrix, relative to its parent, to `nodes`.
void local_pose_matrices(const LocalPose *local_pose, const Skeleton *skeleton, Transform *nodes);
