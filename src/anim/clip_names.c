#include "anim/clip_names.h"

#include "text/suggest.h"

#include <string.h>

const char *clip_short_name(const Skeleton *skeleton, uint32_t clip) {
    const char *name = clip_name(skeleton, clip), *bar = strrchr(name, '|');
    return bar && bar[1] ? bar + 1 : name;
}

void clip_list_names(const Skeleton *skeleton, Error *error) {
    NameList list = {.error = error, .rest = "picket check lists them all"};
    for (uint32_t i = 0; i < skeleton->clips.count; i++)
        name_list_add(&list, clip_short_name(skeleton, i));
    name_list_end(&list);
}

static void report_unknown(const Skeleton *skeleton, const char *name, Error *error) {
    Suggestion suggestion = {.typed = name};
    for (uint32_t i = 0; i < skeleton->clips.count; i++)
        suggestion_offer(&suggestion, clip_short_name(skeleton, i));
    suggestion_report(&suggestion, "clip", error);
    error_append(error, suggestion_is_close(&suggestion) ? " The file has " : "; the file has ");
    clip_list_names(skeleton, error);
}

bool clip_check_playable(const Skeleton *skeleton, uint32_t clip, Error *error) {
    uint32_t fault = skeleton->clips.items[clip].fault;
    return !fault || FAIL_INPUT(error, "clip '%.200s' cannot be played: %s",
                                clip_short_name(skeleton, clip), skeleton_name(skeleton, fault));
}

static bool has_alias(const Skeleton *skeleton, uint32_t clip, const char *name) {
    const char *alias = clip_name(skeleton, clip),
               *end = skeleton->names.items + skeleton->names.count;
    for (uint32_t i = 0;
         i < skeleton->clips.items[clip].alias_count && (alias += strlen(alias) + 1) < end; i++)
        if (strcmp(alias, name) == 0)
            return true;
    return false;
}

bool clip_find(const Skeleton *skeleton, const char *name, uint32_t *clip, Error *error) {
    if (!skeleton || !skeleton->clips.count)
        return FAIL_INPUT(error, "there is no clip '%.200s': its model has none", name);
    for (int is_short = 0; is_short < 2; is_short++)
        for (*clip = 0; *clip < skeleton->clips.count; ++*clip)
            if (strcmp(name, (is_short ? clip_short_name : clip_name)(skeleton, *clip)) == 0)
                return clip_check_playable(skeleton, *clip, error);
    for (*clip = 0; *clip < skeleton->clips.count; ++*clip)
        if (has_alias(skeleton, *clip, name))
            return clip_check_playable(skeleton, *clip, error);
    report_unknown(skeleton, name, error);
    return false;
}

uint32_t clip_only_one(const Skeleton *skeleton) {
    uint32_t found = skeleton->clips.count == 1 ? 0 : NO_CLIP, count = 0;
    for (uint32_t i = 0; i < skeleton->clips.count; i++) {
        if (skeleton->clips.items[i].channel_count || skeleton->clips.items[i].fault) {
            found = i;
            count++;
        }
    }
    return count > 1 ? NO_CLIP : found;
}
