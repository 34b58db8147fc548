// The one table of what keys can do. It gives the default bindings, the `key.ACTION` settings and
// the rows of the help.
#pragma once

#include "input/keys.h"

typedef enum {
    ACTION_NONE,
    // These act for as long as their key is held.
    ACTION_FORWARD,
    ACTION_LEFT,
    ACTION_BACK,
    ACTION_RIGHT,
    ACTION_TURN_LEFT,
    ACTION_TURN_RIGHT,
    ACTION_TILT_UP,
    ACTION_TILT_DOWN,
    ACTION_ZOOM_IN,
    ACTION_ZOOM_OUT,
    // These act once, at the press.
    ACTION_CENTER,
    ACTION_RESET_CAMERA,
    ACTION_CANCEL,
    ACTION_SELECT_ALL,
    ACTION_SELECT_NEXT,
    ACTION_SELECT_PREVIOUS,
    ACTION_GROUP_1,
    ACTION_GROUP_0 = ACTION_GROUP_1 + 9,
    ACTION_STOP,
    ACTION_NEXT_CLIP,
    ACTION_PREVIOUS_CLIP,
    ACTION_OUTLINE_STYLE,
    ACTION_MINIMAP,
    ACTION_MIRROR,
    ACTION_STENCIL_VIEW,
    ACTION_HELP,
    ACTION_RELOAD,
    ACTION_FULLSCREEN,
    ACTION_SCREENSHOT,
    ACTION_QUIT,
    ACTION_COUNT
} Action;

enum { CHORDS_PER_ACTION = 4 };

typedef struct {
    const char *setting, *default_keys;
    const char *help; // NULL: it shares the row of the action before it
    bool is_new;      // some version has no key for it, and then no row
} ActionInfo;

// Unused places hold KEY_NONE.
typedef struct {
    Chord chords[ACTION_COUNT][CHORDS_PER_ACTION];
} Bindings;

const ActionInfo *action_info(Action action);
bool action_is_held(Action action);

Bindings bindings_default(void);
// `keys` is chords separated by spaces or commas, or "none". Other actions lose those chords.
bool bindings_set(Bindings *bindings, Action action, const char *keys, Error *error);
// Shift falls back to the plain key's action. Ctrl does so only for the groups, and Alt never.
Action bindings_find(const Bindings *bindings, Chord chord);
