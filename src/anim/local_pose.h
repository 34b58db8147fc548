// Where a skeleton's nodes stand and how its morph targets weigh, at one moment of a clip.
#pragma once

#include "anim/skeleton.h"

#define NO_CLIP NO_INDEX

typedef struct {
    Stance *stances; // by node; only those that are `moved` count
    bool *moved;
    float *weights;
} Posture;

// Fails only for want of memory; free it either way.
bool posture_init(Posture *posture, const Skeleton *skeleton);
void posture_free(Posture *posture);

// `frame` is in ticks. What the clip does not animate, and all with NO_CLIP, has its default.
void posture_sample(Posture *posture, const Skeleton *skeleton, uint32_t clip, uint32_t frame);
// Moves it that share of the way to `other`.
void posture_mix(Posture *posture, const Posture *other, const Skeleton *skeleton, double share);
// Each node's matrix in its parent.
void posture_matrices(const Posture *posture, const Skeleton *skeleton, Transform *nodes);
