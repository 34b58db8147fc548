// Keys to actions. A zeroed Keyboard has none down.
#pragma once

#include "game/camera_control.h"

typedef struct {
    bool down[KEY_COUNT];
    uint8_t actions[KEY_COUNT]; // as bound at the press, so that a later modifier cannot strand it
    uint32_t held;              // a bit for each action with a key down
    uint32_t tapped;            // and for those pressed since the last tick, even if released again
} Keyboard;

// Returns the action to carry out once, or ACTION_NONE.
Action keyboard_down(Keyboard *keyboard, const Bindings *bindings, Key key);
void keyboard_up(Keyboard *keyboard, Key key);
unsigned keyboard_modifiers(const Keyboard *keyboard);
CameraAxes keyboard_camera_axes(const Keyboard *keyboard);
