// Where a skeleton's nodes stand and how its morph targets weigh, at one moment of a clip.
#pragma once

#include "anim/skeleton.h"

#define NO_CLIP NO_INDEX

typedef struct {
    Trs *trs; // by node; only those that are `moved` count
    bool *is_animated;
    float *weights;
} LocalPose;

// Fails only for want of memory; free it either way.
bool local_pose_init(LocalPose *local_pose, const Skeleton *skeleton);
void local_pose_free(LocalPose *local_pose);

// `frame` is in ticks. What the clip does not animate, and all with NO_CLIP, has its default.
void local_pose_sample(LocalPose *local_pose, const Skeleton *skeleton, uint32_t clip,
                       uint32_t frame);
// Moves it that share of the way to `other`.
void local_pose_blend(LocalPose *local_pose, const LocalPose *other, const Skeleton *skeleton,
                      double t);
// Each node's matrix in its parent.
void local_pose_matrices(const LocalPose *local_pose, const Skeleton *skeleton, Transform *nodes);
