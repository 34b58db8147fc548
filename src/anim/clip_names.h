// Clips as people name them.
#pragma once

#include "anim/local_pose.h"

static inline const char *clip_name(const Skeleton *skeleton, uint32_t clip) {
    return clip == NO_CLIP ? "none" : skeleton_name(skeleton, skeleton->clips.items[clip].name);
}

// What follows the last bar, before which FBX puts the armature's name.
const char *clip_short_name(const Skeleton *skeleton, uint32_t clip);
// By their names alone. NO_CLIP if none will do; for the idle one, only if none can be played.
uint32_t clip_guess_idle(const Skeleton *skeleton);
uint32_t clip_guess_walk(const Skeleton *skeleton);
// By either name. Fails for one that is not there or cannot be played. `skeleton` may be NULL.
bool clip_find(const Skeleton *skeleton, const char *name, uint32_t *clip, Error *error);
