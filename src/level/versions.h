// The one table of what differs between the versions of scripts and scenes. A reader looks its
// version up once; all other code asks for a rule by name, and never compares numbers.
#pragma once

#include "level/settings.h"

enum { UNSTATED_VERSION = 1, NEWEST_VERSION = 2 };

typedef struct {
    int version;
    // Of scripts.
    const char *const (*defaults)[2]; // keys and values that are not today's, up to a NULL key
    Conduct conduct;
    bool lone_model_stands_still;
    bool lets_slips_pass; // a gesture outside the window, and a screenshot that is not named .png
    // Of scenes.
    bool models_are_in_metres, plain_floor_is_paved, ground_is_at_zero;
} Rules;

void rules_apply_defaults(const Rules *rules, Settings *settings);
// Those of play and of recordings.
const Rules *rules_newest(void);
// `version` is at least 1. NULL for a later one than this Picket knows; `what` names the file's
// sort.
const Rules *rules_of_version(int version, const char *what, Error *error);
