// Actions and key bindings. One table lists what keys can do, and gives the default bindings, the
// `key.ACTION` settings and the rows of the help panel.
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
    ACTION_VIEW_1,
    ACTION_VIEW_4 = ACTION_VIEW_1 + 3,
    ACTION_CANCEL,
    ACTION_SELECT_ALL,
    ACTION_SELECT_NEXT,
    ACTION_SELECT_PREVIOUS,
    ACTION_GROUP_1,
    ACTION_GROUP_0 = ACTION_GROUP_1 + 9,
    ACTION_STOP,
    ACTION_NEXT_CLIP,
    ACTION_PREVIOUS_CLIP,
    ACTION_TURN_MODEL,
    ACTION_SELECT_SHAPE,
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
    const char *help; // its label in the help; NULL shares the previous action's row
    bool is_new;      // an old version leaves it unbound, and it then has no help row
} ActionInfo;

// The chords bound to each action. Unused entries hold KEY_NONE.
typedef struct {
    Chord chords[ACTION_COUNT][CHORDS_PER_ACTION];
} Bindings;

const ActionInfo *action_info(Action action);
bool action_is_held(Action action);
// Whether Ctrl with the action's key stores what the key alone recalls: a group or a view.
bool action_is_a_store(Action action);

Bindings bindings_default(void);
// Replaces an action's chords, and takes them away from any other action. `keys` is chords
// separated by spaces or commas, or "none". On failure the bindings are unchanged.
bool bindings_set(Bindings *bindings, Action action, const char *keys, Error *error);
// Returns the chord's action, or ACTION_NONE. An unbound chord is tried again without Shift. Ctrl
// is ignored only for groups and views, and Alt never.
Action bindings_find(const Bindings *bindings, Chord chord);
