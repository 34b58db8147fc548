#include "input/actions.h"

#include "text/text.h"

#include <stdio.h>
#include <string.h>

static const ActionInfo ACTIONS[ACTION_COUNT] = {
    [ACTION_FORWARD] = {"key.forward", "w up", "Move", false},
    [ACTION_LEFT] = {"key.left", "a left", NULL, false},
    [ACTION_BACK] = {"key.back", "s down", NULL, false},
    [ACTION_RIGHT] = {"key.right", "d right", NULL, false},
    [ACTION_TURN_LEFT] = {"key.turn_left", "q", "Turn", false},
    [ACTION_TURN_RIGHT] = {"key.turn_right", "e", NULL, false},
    [ACTION_TILT_UP] = {"key.tilt_up", "r", "Tilt", false},
    [ACTION_TILT_DOWN] = {"key.tilt_down", "f", NULL, false},
    [ACTION_ZOOM_IN] = {"key.zoom_in", "= kp_plus", "Zoom", false},
    [ACTION_ZOOM_OUT] = {"key.zoom_out", "- kp_minus", NULL, false},
    [ACTION_CENTER] = {"key.center", "c", "Centre on the selection", false},
    [ACTION_RESET_CAMERA] = {"key.reset_camera", "home", "Reset the camera", false},
    [ACTION_VIEW_1] = {"key.view_1", "f6", "Go to a view; Ctrl keeps it", true},
    {"key.view_2", "f7", NULL, true},
    {"key.view_3", "f8", NULL, true},
    {"key.view_4", "f9", NULL, true},
    [ACTION_CANCEL] = {"key.cancel", "escape", "Cancel the drag, or clear", false},
    [ACTION_SELECT_ALL] = {"key.select_all", "ctrl+a", "Select all", false},
    [ACTION_SELECT_NEXT] = {"key.select_next", "tab", "Next, previous unit", false},
    [ACTION_SELECT_PREVIOUS] = {"key.select_previous", "shift+tab", NULL, false},
    [ACTION_GROUP_1] = {"key.group_1", "1", "Group: Ctrl stores, Shift selects too", false},
    {"key.group_2", "2", NULL, false},
    {"key.group_3", "3", NULL, false},
    {"key.group_4", "4", NULL, false},
    {"key.group_5", "5", NULL, false},
    {"key.group_6", "6", NULL, false},
    {"key.group_7", "7", NULL, false},
    {"key.group_8", "8", NULL, false},
    {"key.group_9", "9", NULL, false},
    {"key.group_0", "0", NULL, false},
    [ACTION_STOP] = {"key.stop", "x", "Stop", true},
    [ACTION_NEXT_CLIP] = {"key.next_clip", "n", "Next, previous clip", true},
    [ACTION_PREVIOUS_CLIP] = {"key.previous_clip", "shift+n", NULL, true},
    [ACTION_TURN_MODEL] = {"key.turn_model", "t", "Turn a dropped model", true},
    [ACTION_SELECT_SHAPE] = {"key.select_shape", "l", "Box or lasso", true},
    [ACTION_OUTLINE_STYLE] = {"key.outline_style", "o", "Next outline style", false},
    [ACTION_MINIMAP] = {"key.minimap", "m", "Minimap", false},
    [ACTION_MIRROR] = {"key.mirror", "v", "Mirror", false},
    [ACTION_STENCIL_VIEW] = {"key.stencil_view", "f3", "Stencil view", false},
    [ACTION_HELP] = {"key.help", "f1", "This help", false},
    [ACTION_RELOAD] = {"key.reload", "f5", "Reload the scene", false},
    [ACTION_FULLSCREEN] = {"key.fullscreen", "f11", "Full screen", false},
    [ACTION_SCREENSHOT] = {"key.screenshot", "f12", "Screenshot", false},
    [ACTION_QUIT] = {"key.quit", "ctrl+q", "Quit", false},
};

const ActionInfo *action_info(Action action) {
    return &ACTIONS[action];
}

bool action_is_held(Action action) {
    return action >= ACTION_FORWARD && action <= ACTION_ZOOM_OUT;
}

bool action_is_a_store(Action action) {
    return (action >= ACTION_GROUP_1 && action <= ACTION_GROUP_0) ||
           (action >= ACTION_VIEW_1 && action <= ACTION_VIEW_4);
}

Bindings bindings_default(void) {
    Bindings bindings = {0};
    Error unused;
    for (Action action = ACTION_FORWARD; action < ACTION_COUNT; action++)
        bindings_set(&bindings, action, ACTIONS[action].default_keys, &unused);
    return bindings;
}

static bool same_chord(Chord a, Chord b) {
    return a.key == b.key && a.modifiers == b.modifiers;
}

static bool parse_chords(const char *keys, Chord chords[CHORDS_PER_ACTION], Error *error) {
    static const char separators[] = " ,\t";
    int count = 0;
    for (keys += strspn(keys, separators); *keys; keys += strspn(keys, separators)) {
        char word[48];
        size_t length = strcspn(keys, separators);
        snprintf(word, sizeof word, "%.*s", (int)length, keys);
        keys += length;
        if (count == CHORDS_PER_ACTION)
            return FAIL_INPUT(error, "an action takes at most %d keys", CHORDS_PER_ACTION);
        if (!chord_parse(word, &chords[count], error))
            return false;
        if (chords[count++].key >= KEY_CTRL)
            return FAIL_INPUT(error, "'%s' is a modifier, and needs a key after it", word);
    }
    return count > 0 || FAIL_INPUT(error, "give key names, or none");
}

static void unbind(Bindings *bindings, Chord chord) {
    for (int action = 0; action < ACTION_COUNT; action++) {
        Chord *chords = bindings->chords[action];
        int kept = 0;
        for (int i = 0; i < CHORDS_PER_ACTION; i++)
            if (!same_chord(chords[i], chord))
                chords[kept++] = chords[i];
        while (kept < CHORDS_PER_ACTION)
            chords[kept++] = (Chord){0};
    }
}

bool bindings_set(Bindings *bindings, Action action, const char *keys, Error *error) {
    Chord chords[CHORDS_PER_ACTION] = {0};
    if (!string_equal_nocase(keys, "none") && !parse_chords(keys, chords, error))
        return false;
    for (int i = 0; i < CHORDS_PER_ACTION && chords[i].key; i++)
        unbind(bindings, chords[i]);
    memcpy(bindings->chords[action], chords, sizeof chords);
    return true;
}

static Action find_exactly(const Bindings *bindings, Key key, unsigned modifiers) {
    for (Action action = ACTION_FORWARD; action < ACTION_COUNT; action++)
        for (int i = 0; i < CHORDS_PER_ACTION; i++)
            if (same_chord(bindings->chords[action][i], (Chord){key, (uint8_t)modifiers}))
                return action;
    return ACTION_NONE;
}

Action bindings_find(const Bindings *bindings, Chord chord) {
    if (chord.key == KEY_NONE)
        return ACTION_NONE;
    Action action = find_exactly(bindings, chord.key, chord.modifiers);
    if (!action)
        action = find_exactly(bindings, chord.key, chord.modifiers & ~(unsigned)MODIFIER_SHIFT);
    if (action)
        return action;
    action = find_exactly(bindings, chord.key, chord.modifiers & MODIFIER_ALT);
    return action_is_a_store(action) ? action : ACTION_NONE;
}
