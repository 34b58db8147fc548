#include "anim/legacy/loose_guess.h"

ClipGuess clip_guess_loosely(const Skeleton *skeleton) {
    static const char *const nothing[] = {NULL};
    ClipGuess guess = {clip_find_by_words(skeleton, IDLE_STEMS, nothing),
                       clip_find_by_words(skeleton, WALK_STEMS, nothing)};
    for (uint32_t i = 0; guess.idle == NO_CLIP && i < skeleton->clips.count; i++)
        guess.idle = skeleton->clips.items[i].fault ? NO_CLIP : i;
    return guess;
}
