// The keyboard that the game sees: a US one, worked only by the script.
#pragma once

#include "input/keys.h"

void keyboard_set_key(Key key, bool is_down);
void keyboard_release_all(void);
// Delivers one text event.
void keyboard_type(const char *text);
// Repeats a held key, with the text that it typed. Call it at each tick.
void keyboard_tick(void);
