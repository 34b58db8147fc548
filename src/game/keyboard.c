#include "game/keyboard.h"

unsigned keyboard_modifiers(const Keyboard *keyboard) {
    unsigned modifiers = 0;
    for (int bit = 0; bit < MODIFIER_COUNT; bit++)
        modifiers |= (unsigned)keyboard->down[KEY_CTRL + bit] << bit;
    return modifiers;
}

Action keyboard_down(Keyboard *keyboard, const Bindings *bindings, Key key) {
    if (keyboard->down[key])
        return ACTION_NONE;
    keyboard->down[key] = true;
    Action action = bindings_find(bindings, (Chord){key, (uint8_t)keyboard_modifiers(keyboard)});
    if (action_is_held(action) || action == ACTION_CENTER) {
        keyboard->actions[key] = (uint8_t)action;
        keyboard->held |= 1u << action;
    }
    if (!action_is_held(action))
        return action;
    keyboard->tapped |= 1u << action;
    return ACTION_NONE;
}

void keyboard_up(Keyboard *keyboard, Key key) {
    keyboard->down[key] = false;
    keyboard->actions[key] = ACTION_NONE;
    keyboard->held = 0;
    for (int other = 0; other < KEY_COUNT; other++)
        if (keyboard->actions[other])
            keyboard->held |= 1u << keyboard->actions[other];
}

static int axis(uint32_t active, Action positive, Action negative) {
    return (int)(active >> positive & 1) - (int)(active >> negative & 1);
}

CameraAxes keyboard_camera_axes(const Keyboard *keyboard) {
    uint32_t active = keyboard->held | keyboard->tapped;
    return (CameraAxes){axis(active, ACTION_FORWARD, ACTION_BACK),
                        axis(active, ACTION_RIGHT, ACTION_LEFT),
                        axis(active, ACTION_TURN_LEFT, ACTION_TURN_RIGHT),
                        axis(active, ACTION_TILT_UP, ACTION_TILT_DOWN),
                        axis(active, ACTION_ZOOM_IN, ACTION_ZOOM_OUT)};
}
