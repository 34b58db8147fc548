#include "anim/clip_names.h"

#include "text/suggest.h"

#include <string.h>

const char *clip_short_name(const Skeleton *skeleton, uint32_t clip) {
    const char *name = clip_name(skeleton, clip), *bar = strrchr(name, '|');
    return bar && bar[1] ? bar + 1 : name;
}

static bool is_lower(char letter) {
    return letter >= 'a' && letter <= 'z';
}

// Returns whether a word of `name` begins with `start`, ignoring case: "run" is in HeroRunning, but
// not in trunk or GRUNT.
static bool has_word_prefix(const char *name, const char *start) {
    for (const char *at = name; *at; at++) {
        bool follows_letter = at > name && is_lower(ascii_lower(at[-1]));
        bool starts_word =
            !follows_letter || (!is_lower(*at) && (is_lower(at[-1]) || is_lower(at[1])));
        if (starts_word && string_starts_with(at, start))
            return true;
    }
    return false;
}

// Returns a playable clip that matches the earliest of `words` to match any. The shortest name
// wins, as the plainest: Idle, and not Jump_Idle.
static uint32_t find_by_words(const Skeleton *skeleton, const char *const *words) {
    uint32_t best = NO_CLIP;
    for (; *words && best == NO_CLIP; words++) {
        for (uint32_t i = 0; i < skeleton->clips.count; i++) {
            const char *name = clip_short_name(skeleton, i);
            if (!skeleton->clips.items[i].fault && has_word_prefix(name, *words) &&
                (best == NO_CLIP || strlen(name) < strlen(clip_short_name(skeleton, best))))
                best = i;
        }
    }
    return best;
}

uint32_t clip_guess_idle(const Skeleton *skeleton) {
    uint32_t idle = find_by_words(skeleton, (const char *const[]){"idle", "breath", "stand", NULL});
    for (uint32_t i = 0; idle == NO_CLIP && i < skeleton->clips.count; i++)
        idle = skeleton->clips.items[i].fault ? NO_CLIP : i;
    return idle;
}

// "run" comes first because a unit of the default size, at the default speed, is running.
uint32_t clip_guess_walk(const Skeleton *skeleton) {
    return find_by_words(skeleton,
                         (const char *const[]){"run", "walk", "jog", "sprint", "gallop", "move",
                                               "forward", "drive", "fly", "swim", NULL});
}

static void report_unknown(const Skeleton *skeleton, const char *name, Error *error) {
    Suggestion suggestion = {.typed = name};
    NameList list = {.error = error, .rest = "picket check lists them all"};
    for (uint32_t i = 0; i < skeleton->clips.count; i++)
        suggestion_offer(&suggestion, clip_short_name(skeleton, i));
    suggestion_report(&suggestion, "clip", error);
    error_append(error, suggestion_is_close(&suggestion) ? " The model has " : "; the model has ");
    for (uint32_t i = 0; i < skeleton->clips.count; i++)
        name_list_add(&list, clip_short_name(skeleton, i));
    name_list_end(&list);
}

bool clip_find(const Skeleton *skeleton, const char *name, uint32_t *clip, Error *error) {
    if (!skeleton || !skeleton->clips.count)
        return FAIL_INPUT(error, "there is no clip '%.200s': its model has none", name);
    for (int is_short = 0; is_short < 2; is_short++) {
        for (*clip = 0; *clip < skeleton->clips.count; ++*clip) {
            uint32_t fault = skeleton->clips.items[*clip].fault;
            if (strcmp(name, (is_short ? clip_short_name : clip_name)(skeleton, *clip)) == 0)
                return !fault || FAIL_INPUT(error, "clip '%.200s' cannot be played: %s", name,
                                            skeleton_name(skeleton, fault));
        }
    }
    report_unknown(skeleton, name, error);
    return false;
}
