#include "preload/desktop.h"

#include "core/base/array.h"
#include "preload/real.h"
#include "preload/session.h"

// From the largest down, as SDL lists them.
static const SDL_Point MODES[] = {
    {DESKTOP_WIDTH, DESKTOP_HEIGHT}, {1280, 720}, {1024, 768}, {800, 600}, {640, 480}};

SDL_DisplayMode desktop_mode(int width, int height) {
    return (SDL_DisplayMode){SDL_PIXELFORMAT_RGB888, width, height, TICKS_PER_SECOND, NULL};
}

static int give_mode(int index, SDL_DisplayMode *mode) {
    if (index < 0 || index >= (int)COUNT_OF(MODES))
        return REAL(SDL_SetError)("There is no such display mode");
    if (mode)
        *mode = desktop_mode(MODES[index].x, MODES[index].y);
    return 0;
}

static int give_bounds(SDL_Rect *bounds) {
    if (bounds)
        *bounds = (SDL_Rect){0, 0, DESKTOP_WIDTH, DESKTOP_HEIGHT};
    return 0;
}

HOOK int SDL_GetNumVideoDisplays(void) {
    return session_drives_sdl() ? 1 : REAL(SDL_GetNumVideoDisplays)();
}

HOOK int SDL_GetWindowDisplayIndex(SDL_Window *window) {
    return session_drives_sdl() ? 0 : REAL(SDL_GetWindowDisplayIndex)(window);
}

HOOK int SDL_GetDisplayBounds(int display, SDL_Rect *bounds) {
    return session_drives_sdl() ? give_bounds(bounds) : REAL(SDL_GetDisplayBounds)(display, bounds);
}

HOOK int SDL_GetDisplayUsableBounds(int display, SDL_Rect *bounds) {
    return session_drives_sdl() ? give_bounds(bounds)
                                : REAL(SDL_GetDisplayUsableBounds)(display, bounds);
}

HOOK int SDL_GetDisplayDPI(int display, float *diagonal, float *across, float *down) {
    enum { DOTS_PER_INCH = 96 };
    if (!session_drives_sdl())
        return REAL(SDL_GetDisplayDPI)(display, diagonal, across, down);
    float *const answers[] = {diagonal, across, down};
    for (size_t i = 0; i < COUNT_OF(answers); i++)
        if (answers[i])
            *answers[i] = DOTS_PER_INCH;
    return 0;
}

HOOK int SDL_GetNumDisplayModes(int display) {
    return session_drives_sdl() ? (int)COUNT_OF(MODES) : REAL(SDL_GetNumDisplayModes)(display);
}

HOOK int SDL_GetDisplayMode(int display, int index, SDL_DisplayMode *mode) {
    return session_drives_sdl() ? give_mode(index, mode)
                                : REAL(SDL_GetDisplayMode)(display, index, mode);
}

HOOK int SDL_GetDesktopDisplayMode(int display, SDL_DisplayMode *mode) {
    return session_drives_sdl() ? give_mode(0, mode)
                                : REAL(SDL_GetDesktopDisplayMode)(display, mode);
}

HOOK int SDL_GetCurrentDisplayMode(int display, SDL_DisplayMode *mode) {
    return session_drives_sdl() ? give_mode(0, mode)
                                : REAL(SDL_GetCurrentDisplayMode)(display, mode);
}

// Full screen is only a window here, so any size can be had.
HOOK SDL_DisplayMode *SDL_GetClosestDisplayMode(int display, const SDL_DisplayMode *wanted,
                                                SDL_DisplayMode *closest) {
    if (!session_drives_sdl() || !wanted || !closest)
        return REAL(SDL_GetClosestDisplayMode)(display, wanted, closest);
    *closest = desktop_mode(wanted->w, wanted->h);
    return closest;
}

// A script has no game controllers, so the game is shown none.
HOOK int SDL_NumJoysticks(void) {
    return session_drives_sdl() ? 0 : REAL(SDL_NumJoysticks)();
}

// A message box would wait for a click that no script can give. Its text becomes output instead.
static int print_message_box(const char *title, const char *message) {
    fprintf(stderr, "%s: %s\n", title ? title : "", message ? message : "");
    return 0;
}

HOOK int SDL_ShowSimpleMessageBox(Uint32 flags, const char *title, const char *message,
                                  SDL_Window *window) {
    return session_drives_sdl() ? print_message_box(title, message)
                                : REAL(SDL_ShowSimpleMessageBox)(flags, title, message, window);
}

// It is answered as the Enter key would answer it.
HOOK int SDL_ShowMessageBox(const SDL_MessageBoxData *box, int *pressed) {
    if (!session_drives_sdl() || !box)
        return REAL(SDL_ShowMessageBox)(box, pressed);
    int answer = -1;
    for (int i = 0; i < box->numbuttons; i++)
        if (!i || box->buttons[i].flags & SDL_MESSAGEBOX_BUTTON_RETURNKEY_DEFAULT)
            answer = box->buttons[i].buttonid;
    if (pressed)
        *pressed = answer;
    return print_message_box(box->title, box->message);
}

// The clipboard is the game's own, and starts empty.
static char *clipboard;

HOOK int SDL_SetClipboardText(const char *text) {
    if (!session_drives_sdl())
        return REAL(SDL_SetClipboardText)(text);
    free(clipboard);
    clipboard = text ? strdup(text) : NULL;
    return 0;
}

HOOK char *SDL_GetClipboardText(void) {
    return session_drives_sdl() ? REAL(SDL_strdup)(clipboard ? clipboard : "")
                                : REAL(SDL_GetClipboardText)();
}

HOOK SDL_bool SDL_HasClipboardText(void) {
    if (!session_drives_sdl())
        return REAL(SDL_HasClipboardText)();
    return clipboard && clipboard[0] ? SDL_TRUE : SDL_FALSE;
}

// Off screen SDL makes no cursors, and some games take that for a fatal error. They get this one.
static max_align_t no_cursor;

static SDL_Cursor *cursor_or_stand_in(SDL_Cursor *cursor) {
    return cursor || !session_drives_sdl() ? cursor : (SDL_Cursor *)&no_cursor;
}

HOOK SDL_Cursor *SDL_CreateSystemCursor(SDL_SystemCursor id) {
    return cursor_or_stand_in(REAL(SDL_CreateSystemCursor)(id));
}

HOOK SDL_Cursor *SDL_CreateColorCursor(SDL_Surface *surface, int x, int y) {
    return cursor_or_stand_in(REAL(SDL_CreateColorCursor)(surface, x, y));
}

HOOK SDL_Cursor *SDL_CreateCursor(const Uint8 *data, const Uint8 *mask, int width, int height,
                                  int x, int y) {
    return cursor_or_stand_in(REAL(SDL_CreateCursor)(data, mask, width, height, x, y));
}

HOOK void SDL_SetCursor(SDL_Cursor *cursor) {
    if (cursor != (SDL_Cursor *)&no_cursor)
        REAL(SDL_SetCursor)(cursor);
}

HOOK void SDL_FreeCursor(SDL_Cursor *cursor) {
    if (cursor != (SDL_Cursor *)&no_cursor)
        REAL(SDL_FreeCursor)(cursor);
}
