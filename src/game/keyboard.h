// The keyboard's state, and the turning of keys into actions. A zeroed Keyboard has no key down.
#pragma once

#include "game/planar_camera.h"

typedef struct {
    bool down[KEY_COUNT];
    // By key: the held action that its press began. A later change of modifiers cannot leave it
    // stuck.
    uint8_t actions[KEY_COUNT];
    uint32_t held;   // a bit for each action whose key is down
    uint32_t tapped; // a bit for each pressed since the last tick, even if it was released again
} Keyboard;

// Notes a press, and returns the action to carry out once. Returns ACTION_NONE for a key repeat,
// and for an action that lasts while its key is held.
Action keyboard_down(Keyboard *keyboard, const Bindings *bindings, Key key);
void keyboard_up(Keyboard *keyboard, Key key);
// The MODIFIER_ bits of the keys that are down.
unsigned keyboard_modifiers(const Keyboard *keyboard);
static inline bool keyboard_holds(const Keyboard *keyboard, Action action) {
    return keyboard->held >> action & 1;
}
// The camera movement that the held and tapped actions ask for.
CameraAxes keyboard_camera_axes(const Keyboard *keyboard);
