#include "input/keys.h"

#include "core/base/array.h"
#include "text/suggest.h"
#include "text/text.h"

#include <string.h>

// clang-format off
static const char *const NAMES[KEY_COUNT] = {
    [KEY_A] = "a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k", "l", "m", "n", "o", "p", "q",
    "r", "s", "t", "u", "v", "w", "x", "y", "z", "1", "2", "3", "4", "5", "6", "7", "8", "9", "0",
    "enter", "escape", "backspace", "tab", "space", "-", "=", "[", "]", "backslash",
    [51] = "semicolon", "quote", "grave", "comma", "period", "slash", "capslock",
    "f1", "f2", "f3", "f4", "f5", "f6", "f7", "f8", "f9", "f10", "f11", "f12",
    "printscreen", "scrolllock", "pause", "insert", "home", "pageup", "delete", "end", "pagedown",
    "right", "left", "down", "up", "numlock", "kp_divide", "kp_multiply", "kp_minus", "kp_plus",
    "kp_enter", "kp_1", "kp_2", "kp_3", "kp_4", "kp_5", "kp_6", "kp_7", "kp_8", "kp_9", "kp_0",
    "kp_period",
    [KEY_CTRL] = "ctrl", "shift", "alt"};
// clang-format on

static const struct {
    const char *alias, *name;
} ALIASES[] = {{"return", "enter"}, {"esc", "escape"},  {"minus", "-"}, {"equals", "="},
               {"\\", "backslash"}, {";", "semicolon"}, {"'", "quote"}, {"`", "grave"},
               {",", "comma"},      {".", "period"},    {"/", "slash"}, {"control", "ctrl"}};

const char *key_name(Key key) {
    return key < KEY_COUNT ? NAMES[key] : NULL;
}

const char *modifiers_parse(const char *word, uint8_t *modifiers) {
    for (int bit = 0; bit < MODIFIER_COUNT;) {
        const char *name = NAMES[KEY_CTRL + bit];
        if (string_starts_with(word, name) && word[strlen(name)] == '+') {
            *modifiers |= (uint8_t)(1 << bit);
            word += strlen(name) + 1;
            bit = 0;
        } else {
            bit++;
        }
    }
    return word;
}

bool chord_parse(const char *word, Chord *chord, Error *error) {
    *chord = (Chord){0};
    const char *name = modifiers_parse(word, &chord->modifiers);
    for (size_t i = 0; i < COUNT_OF(ALIASES); i++)
        if (string_equal_nocase(name, ALIASES[i].alias))
            name = ALIASES[i].name;
    for (chord->key = 0; chord->key < KEY_COUNT; chord->key++)
        if (NAMES[chord->key] && string_equal_nocase(name, NAMES[chord->key]))
            return true;

    Suggestion suggestion = {.typed = name};
    for (size_t key = 0; key < KEY_COUNT; key++)
        if (NAMES[key])
            suggestion_offer(&suggestion, NAMES[key]);
    suggestion_report(&suggestion, "key", error);
    return false;
}
