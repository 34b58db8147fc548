#include "preload/keyboard.h"

#include "preload/event_filter.h"
#include "preload/real.h"
#include "preload/session.h"
#include "preload/window.h"

// Recordings depend on these, so they must never change.
enum { REPEAT_DELAY_TICKS = 30, REPEAT_INTERVAL_TICKS = 2 };

// What the keys from SDL_SCANCODE_A on are called. SDL names the rest after their scancodes.
static const char US_LAYOUT[] = "abcdefghijklmnopqrstuvwxyz1234567890\r\033\b\t -=[]\\#;'`,./";

static Uint8 keys[SDL_NUM_SCANCODES];
static SDL_Keymod modifiers;
static struct {
    Key key; // the last one pressed, while it is held
    int ticks;
    char text[SDL_TEXTINPUTEVENT_TEXT_SIZE];
} repeating;

static SDL_Keycode us_keycode(int scancode) {
    if (scancode >= SDL_SCANCODE_A && scancode <= SDL_SCANCODE_SLASH)
        return US_LAYOUT[scancode - SDL_SCANCODE_A];
    if (scancode == SDL_SCANCODE_DELETE)
        return SDLK_DELETE;
    return scancode < SDL_SCANCODE_A ? SDLK_UNKNOWN : SDL_SCANCODE_TO_KEYCODE(scancode);
}

static void send_key(Key key, bool is_down, bool is_repeat) {
    SDL_Keysym symbol = {(SDL_Scancode)key, us_keycode(key), (Uint16)modifiers, 0};
    event_deliver(
        (SDL_Event){.key = {is_down ? SDL_KEYDOWN : SDL_KEYUP, .windowID = game_window_id(),
                            .state = is_down, .repeat = is_repeat, .keysym = symbol}});
}

static void send_text(const char *text) {
    SDL_Event event = {.text = {SDL_TEXTINPUT, .windowID = game_window_id()}};
    snprintf(event.text.text, sizeof event.text.text, "%s", text);
    event_deliver(event);
}

static unsigned modifier_of(Key key) {
    switch (key) {
    case KEY_CTRL: return KMOD_LCTRL;
    case KEY_SHIFT: return KMOD_LSHIFT;
    case KEY_ALT: return KMOD_LALT;
    case SDL_SCANCODE_CAPSLOCK: return KMOD_CAPS;
    case SDL_SCANCODE_NUMLOCKCLEAR: return KMOD_NUM;
    default: return KMOD_NONE;
    }
}

void keyboard_set_key(Key key, bool is_down) {
    if (keys[key] == is_down)
        return;
    keys[key] = is_down;
    unsigned bit = modifier_of(key);
    if (bit & (KMOD_CAPS | KMOD_NUM))
        modifiers = (SDL_Keymod)(modifiers ^ (is_down ? bit : 0));
    else
        modifiers = (SDL_Keymod)(is_down ? modifiers | bit : modifiers & ~bit);
    if ((is_down && !bit) || key == repeating.key) {
        repeating.key = is_down ? key : KEY_NONE;
        repeating.ticks = 0;
        repeating.text[0] = '\0';
    }
    send_key(key, is_down, false);
}

void keyboard_release_all(void) {
    for (int key = 0; key < KEY_COUNT; key++)
        keyboard_set_key((Key)key, false);
}

void keyboard_type(const char *text) {
    // Real text may come a moment after its key.
    if (repeating.key && repeating.ticks <= 1)
        snprintf(repeating.text, sizeof repeating.text, "%s", text);
    send_text(text);
}

void keyboard_tick(void) {
    if (!repeating.key || ++repeating.ticks < REPEAT_DELAY_TICKS ||
        repeating.ticks % REPEAT_INTERVAL_TICKS)
        return;
    send_key(repeating.key, true, true);
    if (repeating.text[0])
        send_text(repeating.text);
}

HOOK const Uint8 *SDL_GetKeyboardState(int *count) {
    const Uint8 *real_keys = REAL(SDL_GetKeyboardState)(count);
    return session_drives_sdl() ? keys : real_keys;
}

HOOK SDL_Keymod SDL_GetModState(void) {
    return session_drives_sdl() ? modifiers : REAL(SDL_GetModState)();
}

HOOK void SDL_SetModState(SDL_Keymod wanted) {
    modifiers = wanted;
    REAL(SDL_SetModState)(wanted);
}

HOOK SDL_Window *SDL_GetKeyboardFocus(void) {
    if (!session_drives_sdl())
        return REAL(SDL_GetKeyboardFocus)();
    return game_window_has_focus(SDL_WINDOW_INPUT_FOCUS) ? game_window() : NULL;
}

HOOK SDL_Keycode SDL_GetKeyFromScancode(SDL_Scancode scancode) {
    return session_drives_sdl() ? us_keycode((int)scancode)
                                : REAL(SDL_GetKeyFromScancode)(scancode);
}

HOOK SDL_Scancode SDL_GetScancodeFromKey(SDL_Keycode key) {
    if (!session_drives_sdl())
        return REAL(SDL_GetScancodeFromKey)(key);
    for (int scancode = 0; scancode < SDL_NUM_SCANCODES; scancode++)
        if (us_keycode(scancode) == key)
            return (SDL_Scancode)scancode;
    return SDL_SCANCODE_UNKNOWN;
}
