#include "anim/clip_guess.h"

#include "anim/clip_names.h"

#include <string.h>

const char *const IDLE_STEMS[] = {"idle", "breath", "stand", NULL};
// "run" comes first because a unit of the default size, at the default speed, is running.
const char *const WALK_STEMS[] = {"run",     "walk",  "jog", "sprint", "gallop", "move",
                                  "forward", "drive", "fly", "swim",   NULL};

// Words for a direction, a transition, a posture or an act. "to" is as in Idle_To_Run.
static const char *const OTHER_ACTS[] = {
    "back",  "backward", "bwd",   "reverse", "left",   "right", "strafe", "turn",  "up",    "down",
    "to",    "start",    "stop",  "end",     "jump",   "fall",  "land",   "roll",  "slide", "dodge",
    "climb", "crouch",   "crawl", "kneel",   "sit",    "lie",   "lying",  "sleep", "death", "dead",
    "die",   "dying",    "hit",   "hurt",    "attack", "shoot", "fire",   "punch", "kick",  "throw",
    "block", "reload",   "dance", "dancing", "wave",   "cheer", "spawn",  NULL};

static bool is_lower(char letter) {
    return letter >= 'a' && letter <= 'z';
}

static bool is_letter(char letter) {
    return is_lower(ascii_lower(letter));
}

// Words are divided by anything but letters, and by capitals: HERORun is two.
static bool starts_word(const char *name, const char *at) {
    if (at == name || !is_letter(at[-1]))
        return true;
    return !is_lower(*at) && (is_lower(at[-1]) || (*at && is_lower(at[1])));
}

static bool ends_word(const char *name, const char *at) {
    return !is_letter(*at) || starts_word(name, at);
}

// Ignores case. "run" is in HeroRunning, but not in trunk or GRUNT.
static bool has_stem(const char *name, const char *stem) {
    for (const char *at = name; *at; at++)
        if (starts_word(name, at) && string_starts_with(at, stem))
            return true;
    return false;
}

// Allows for an ending, which may double the last letter: "sit" is in Sitting, but not in Site.
static bool is_word_at(const char *name, const char *at, const char *word) {
    if (!starts_word(name, at) || !string_starts_with(at, word))
        return false;
    const char *rest = at + strlen(word);
    if (ends_word(name, rest) || (ascii_lower(*rest) == 's' && ends_word(name, rest + 1)))
        return true;
    rest += rest[0] == rest[-1];
    return string_starts_with(rest, "ing") && ends_word(name, rest + strlen("ing"));
}

static bool has_any_word(const char *name, const char *const *words) {
    for (; *words; words++)
        for (const char *at = name; *at; at++)
            if (is_word_at(name, at, *words))
                return true;
    return false;
}

uint32_t clip_find_by_words(const Skeleton *skeleton, const char *const *stems,
                            const char *const *forbidden) {
    uint32_t best = NO_CLIP;
    for (; *stems && best == NO_CLIP; stems++) {
        for (uint32_t i = 0; i < skeleton->clips.count; i++) {
            const char *name = clip_short_name(skeleton, i);
            if (skeleton->clips.items[i].fault || !has_stem(name, *stems) ||
                has_any_word(name, forbidden))
                continue;
            if (best == NO_CLIP || strlen(name) < strlen(clip_short_name(skeleton, best)))
                best = i;
        }
    }
    return best;
}

ClipGuess clip_guess(const Skeleton *skeleton) {
    ClipGuess guess = {clip_find_by_words(skeleton, IDLE_STEMS, OTHER_ACTS),
                       clip_find_by_words(skeleton, WALK_STEMS, OTHER_ACTS)};
    // Standing_Run is a run, and Flying_Idle an idle.
    if (guess.idle != NO_CLIP && guess.idle == guess.walk) {
        bool says_idle = has_stem(clip_short_name(skeleton, guess.idle), "idle");
        *(says_idle ? &guess.walk : &guess.idle) = NO_CLIP;
    }
    uint32_t only = clip_only_one(skeleton);
    if (guess.idle == NO_CLIP && guess.walk == NO_CLIP && only != NO_CLIP &&
        !skeleton->clips.items[only].fault &&
        !has_any_word(clip_short_name(skeleton, only), OTHER_ACTS))
        guess.idle = only;
    return guess;
}
