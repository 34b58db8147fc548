// Keys, identified by physical position (scancode) and named as on a US keyboard, and chords such
// as ctrl+a.
#pragma once

#include "core/base/error.h"
#include "core/select/select_settings.h"

#include <stdint.h>

// USB HID usage numbers, which are also SDL's scancodes. A modifier stands for both of its keys.
typedef uint8_t Key;
enum {
    KEY_NONE = 0,
    KEY_A = 4,
    KEY_Z = 29,
    KEY_ESCAPE = 41,
    KEY_SPACE = 44,
    KEY_PERIOD = 55,
    KEY_F12 = 69,
    KEY_CTRL = 224,
    KEY_SHIFT = 225,
    KEY_ALT = 226,
    KEY_COUNT = 227
};

// Bit N of a set of modifiers is key KEY_CTRL + N. MODIFIER_CTRL and MODIFIER_SHIFT are in
// core/select/select_settings.h.
enum { MODIFIER_ALT = 4, MODIFIER_COUNT = 3 };

// A key and the modifiers held with it.
typedef struct {
    Key key;
    uint8_t modifiers;
} Chord;

// Returns the key's name in scripts and settings, or NULL for a key that Picket does not know.
const char *key_name(Key key);
// Adds any "ctrl+", "shift+" and "alt+" prefixes to *modifiers, and returns the rest of the word.
const char *modifiers_parse(const char *word, uint8_t *modifiers);
// Parses a chord such as "ctrl+a", ignoring case. An unknown key fails, with a suggestion.
bool chord_parse(const char *word, Chord *chord, Error *error);
