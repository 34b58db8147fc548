// Guesses from their names which of a model's clips are its idle and its walk.
#pragma once

#include "anim/local_pose.h"

typedef struct {
    uint32_t idle, walk; // NO_CLIP where there is no guess
} ClipGuess;

// Never takes a clip whose name says that it is something else, such as Stand_Up or Run_Back. A
// model's only clip is its idle, if its name says nothing.
ClipGuess clip_guess(const Skeleton *skeleton);

// Returns a playable clip with a word that begins with the earliest of `stems` to match any, and
// with none of `forbidden` as a whole word; or NO_CLIP. Both lists end with NULL. The shortest name
// wins, as the plainest.
uint32_t clip_find_by_words(const Skeleton *skeleton, const char *const *stems,
                            const char *const *forbidden);

// The stems of each kind of clip, the likeliest first.
extern const char *const IDLE_STEMS[], *const WALK_STEMS[];
