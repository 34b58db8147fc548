// Finds a skeleton's animation clips by name. The names returned belong to the skeleton.
#pragma once

#include "anim/local_pose.h"

static inline const char *clip_name(const Skeleton *skeleton, uint32_t clip) {
    return clip == NO_CLIP ? "none" : skeleton_name(skeleton, skeleton->clips.items[clip].name);
}

// Returns the part of the name after the last '|', before which FBX puts the armature's name.
const char *clip_short_name(const Skeleton *skeleton, uint32_t clip);
// Appends the clips' short names to the error's message.
void clip_list_names(const Skeleton *skeleton, Error *error);
// Fails, with the cause, if the clip is damaged.
bool clip_check_playable(const Skeleton *skeleton, uint32_t clip, Error *error);
// Finds a clip by its full name, its short name or an alias. Fails if there is no such clip or it
// cannot be played; *clip is then not to be used. `skeleton` may be NULL.
bool clip_find(const Skeleton *skeleton, const char *name, uint32_t *clip, Error *error);
// Returns the skeleton's one clip, or NO_CLIP if it has none or several. Clips that animate nothing
// count only if there is no other, since Mixamo puts an empty one in every file.
uint32_t clip_only_one(const Skeleton *skeleton);
