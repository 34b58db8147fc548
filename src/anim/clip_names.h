// Finds a skeleton's animation clips by name, and guesses which are its idle and walk clips. The
// names returned belong to the skeleton.
#pragma once

#include "anim/local_pose.h"

static inline const char *clip_name(const Skeleton *skeleton, uint32_t clip) {
    return clip == NO_CLIP ? "none" : skeleton_name(skeleton, skeleton->clips.items[clip].name);
}

// Returns the part of the name after the last '|', before which FBX puts the armature's name.
const char *clip_short_name(const Skeleton *skeleton, uint32_t clip);
// Guesses the idle clip by name, or else takes the first playable clip. Returns NO_CLIP only if no
// clip can be played.
uint32_t clip_guess_idle(const Skeleton *skeleton);
// Guesses the walk clip by name. Returns NO_CLIP if no playable clip has a likely name.
uint32_t clip_guess_walk(const Skeleton *skeleton);
// Finds a clip by its full name, or else its short name. Fails if there is no such clip or it
// cannot be played; *clip is then not to be used. `skeleton` may be NULL.
bool clip_find(const Skeleton *skeleton, const char *name, uint32_t *clip, Error *error);
