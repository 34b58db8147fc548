#include "preload/mouse.h"

#include "preload/event_filter.h"
#include "preload/real.h"
#include "preload/real_input.h"
#include "preload/session.h"
#include "preload/window.h"

// As SDL's own defaults.
enum { DOUBLE_CLICK_TICKS = 30, DOUBLE_CLICK_POINTS = 32 };

typedef struct {
    SDL_Point point;
    uint64_t tick;
    Uint8 count;
} Clicks;

static SDL_Point position; // as the game sees it
static SDL_Point scripted; // the script's last; it differs from `position` only in relative mode
static SDL_Point unread;   // the motion since SDL_GetRelativeMouseState
static Uint32 buttons;
static Clicks clicks[BUTTON_COUNT];
static bool is_relative;
static Uint32 device; // SDL_TOUCH_MOUSEID while a finger works the mouse

static SDL_Point whole(Point point) {
    return (SDL_Point){(int)floor(point.x + 0.5), (int)floor(point.y + 0.5)};
}

static SDL_Point within_window(SDL_Point point) {
    SDL_Point size = game_window_size();
    return (SDL_Point){SDL_max(SDL_min(point.x, size.x - 1), 0),
                       SDL_max(SDL_min(point.y, size.y - 1), 0)};
}

static void send_motion(SDL_Point change) {
    event_deliver((SDL_Event){.motion = {SDL_MOUSEMOTION, 0, game_window_id(), device, buttons,
                                         position.x, position.y, change.x, change.y}});
}

void mouse_move(Point to) {
    bool was_inside = game_window_has_focus(SDL_WINDOW_MOUSE_FOCUS);
    SDL_Point point = whole(to), change = {point.x - scripted.x, point.y - scripted.y};
    if (mouse_is_at(to))
        return;
    if (!was_inside && !is_relative)
        change = (SDL_Point){0, 0};
    game_window_set_focus(SDL_WINDOW_MOUSE_FOCUS, true);
    scripted = point;
    // A drag captures the pointer, which may then leave the window.
    if (is_relative)
        position = within_window((SDL_Point){position.x + change.x, position.y + change.y});
    else
        position = buttons ? point : within_window(point);
    unread = (SDL_Point){unread.x + change.x, unread.y + change.y};
    send_motion(change);
}

void mouse_set_button(Button button, bool is_down, uint64_t tick) {
    Uint8 number = (Uint8)(SDL_BUTTON_LEFT + button);
    Uint32 mask = 1u << button;
    Clicks *last = &clicks[button];
    if (is_down == ((buttons & mask) != 0))
        return;
    buttons ^= mask;
    if (is_down) {
        bool follows = tick - last->tick < DOUBLE_CLICK_TICKS &&
                       abs(position.x - last->point.x) <= DOUBLE_CLICK_POINTS &&
                       abs(position.y - last->point.y) <= DOUBLE_CLICK_POINTS;
        *last =
            (Clicks){position, tick, (Uint8)(follows ? SDL_min(last->count + 1, UINT8_MAX) : 1)};
    }
    event_deliver((SDL_Event){.button = {is_down ? SDL_MOUSEBUTTONDOWN : SDL_MOUSEBUTTONUP, 0,
                                         game_window_id(), device, number, is_down, last->count,
                                         .x = position.x, .y = position.y}});
}

void mouse_turn_wheel(double steps) {
    static double carried; // the part of a step that no event has reported as a whole one
    carried += steps;
    SDL_Event event = {.wheel = {SDL_MOUSEWHEEL, .windowID = game_window_id(), .y = (int)carried,
                                 .preciseY = (float)steps}};
#if SDL_VERSION_ATLEAST(2, 26, 0)
    event.wheel.mouseX = position.x;
    event.wheel.mouseY = position.y;
#endif
    carried -= event.wheel.y;
    event_deliver(event);
}

void mouse_touch(const Event *event, uint64_t tick) {
    static const Uint32 types[] = {SDL_FINGERDOWN, SDL_FINGERMOTION, SDL_FINGERUP};
    static int first_finger = -1;
    SDL_Point size = game_window_size();
    if (event->type == EVENT_TOUCH_DOWN && first_finger < 0)
        first_finger = event->finger;
    if (event->finger == first_finger) {
        device = SDL_TOUCH_MOUSEID;
        mouse_move(event->point);
        mouse_set_button(BUTTON_LEFT, event->type != EVENT_TOUCH_UP, tick);
        device = 0;
        first_finger = event->type == EVENT_TOUCH_UP ? -1 : first_finger;
    }
    event_deliver((SDL_Event){.tfinger = {types[event->type - EVENT_TOUCH_DOWN], .touchId = 1,
                                          .fingerId = event->finger,
                                          .x = (float)((event->point.x + 0.5) / size.x),
                                          .y = (float)((event->point.y + 0.5) / size.y),
                                          .pressure = 1, .windowID = game_window_id()}});
}

Point mouse_position(void) {
    return (Point){position.x, position.y};
}

bool mouse_is_at(Point point) {
    return game_window_has_focus(SDL_WINDOW_MOUSE_FOCUS) && whole(point).x == scripted.x &&
           whole(point).y == scripted.y;
}

static Uint32 give_state(SDL_Point point, int *x, int *y) {
    if (x)
        *x = point.x;
    if (y)
        *y = point.y;
    return buttons;
}

HOOK Uint32 SDL_GetMouseState(int *x, int *y) {
    return session_drives_sdl() ? give_state(position, x, y) : REAL(SDL_GetMouseState)(x, y);
}

// The window is at the desktop's corner.
HOOK Uint32 SDL_GetGlobalMouseState(int *x, int *y) {
    return session_drives_sdl() ? give_state(position, x, y) : REAL(SDL_GetGlobalMouseState)(x, y);
}

HOOK Uint32 SDL_GetRelativeMouseState(int *x, int *y) {
    if (!session_drives_sdl())
        return REAL(SDL_GetRelativeMouseState)(x, y);
    SDL_Point change = unread;
    unread = (SDL_Point){0, 0};
    return give_state(change, x, y);
}

HOOK SDL_Window *SDL_GetMouseFocus(void) {
    if (!session_drives_sdl())
        return REAL(SDL_GetMouseFocus)();
    return game_window_has_focus(SDL_WINDOW_MOUSE_FOCUS) ? game_window() : NULL;
}

HOOK int SDL_SetRelativeMouseMode(SDL_bool enabled) {
    if (!session_drives_sdl())
        return REAL(SDL_SetRelativeMouseMode)(enabled);
    if (is_relative == (enabled != SDL_FALSE))
        return 0;
    is_relative = !is_relative;
    scripted = position;
    real_input_set_relative(is_relative, mouse_position());
    if (session_shared()->is_played)
        REAL(SDL_SetRelativeMouseMode)(enabled);
    return 0;
}

HOOK SDL_bool SDL_GetRelativeMouseMode(void) {
    if (!session_drives_sdl())
        return REAL(SDL_GetRelativeMouseMode)();
    return is_relative ? SDL_TRUE : SDL_FALSE;
}

// As in SDL, a warp is reported as a motion event with no relative part.
static void warp(SDL_Point to) {
    bool moves = to.x != position.x || to.y != position.y;
    position = to;
    if (is_relative)
        return;
    scripted = to;
    if (session_shared()->is_played)
        REAL(SDL_WarpMouseInWindow)(game_window(), to.x, to.y);
    game_window_set_focus(SDL_WINDOW_MOUSE_FOCUS, true);
    if (moves)
        send_motion((SDL_Point){0, 0});
}

HOOK void SDL_WarpMouseInWindow(SDL_Window *window, int x, int y) {
    if (session_drives_sdl())
        warp((SDL_Point){x, y});
    else
        REAL(SDL_WarpMouseInWindow)(window, x, y);
}

HOOK int SDL_WarpMouseGlobal(int x, int y) {
    if (!session_drives_sdl())
        return REAL(SDL_WarpMouseGlobal)(x, y);
    warp((SDL_Point){x, y});
    return 0;
}
