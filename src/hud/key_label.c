#include "hud/key_label.h"

#include <stdio.h>

void key_label(KeyNames names, const Bindings *bindings, Action action, char *label, size_t size) {
    Chord chord = bindings->chords[action][0];
    // With Ctrl, letter keys are matched by their letter and not by their position.
    bool by_letter = chord.modifiers & MODIFIER_CTRL && chord.key >= KEY_A && chord.key <= KEY_Z;
    char key[24] = "";
    if (by_letter)
        key[0] = (char)('A' + chord.key - KEY_A);
    else if (chord.key)
        names.name(names.context, chord.key, key, sizeof key);
    snprintf(label, size, "%s%s%s%s", chord.modifiers & MODIFIER_CTRL ? "Ctrl+" : "",
             chord.modifiers & MODIFIER_ALT ? "Alt+" : "",
             chord.modifiers & MODIFIER_SHIFT ? "Shift+" : "", key);
}
