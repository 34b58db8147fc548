#include "platform/window.h"

#include "core/base/array.h"
#include "core/base/utf8.h"
#include "platform/desktop.h"
#include "text/text.h"

#include <SDL.h>
#include <stdio.h>
#include <time.h>

#if !SDL_VERSION_ATLEAST(2, 0, 22)
#error Picket needs SDL 2.0.22 or later
#endif

enum {
    STENCIL_BITS_NEEDED = 8,
    DEFAULT_WIDTH = 1280,
    DEFAULT_HEIGHT = 720,
    HIDDEN_WINDOW_SIDE = 16
};

static bool create(Window *window, int width, int height, Uint32 flags, Error *error) {
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MAJOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MINOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_PROFILE_MASK, SDL_GL_CONTEXT_PROFILE_CORE);
    SDL_GL_SetAttribute(SDL_GL_DEPTH_SIZE, 24);
    // SDL gives none unless asked before the window is made.
    SDL_GL_SetAttribute(SDL_GL_STENCIL_SIZE, STENCIL_BITS_NEEDED);
    window->handle = SDL_CreateWindow("Picket", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED,
                                      width, height, SDL_WINDOW_OPENGL | flags);
    window->context = window->handle ? SDL_GL_CreateContext(window->handle) : NULL;
    if (!window->context)
        return FAIL(error, STATUS_SYSTEM, "no OpenGL 3.3 with a stencil buffer: %s",
                    SDL_GetError());
    int stencil_bits = 0;
    SDL_GL_GetAttribute(SDL_GL_STENCIL_SIZE, &stencil_bits);
    return stencil_bits >= STENCIL_BITS_NEEDED ||
           FAIL(error, STATUS_SYSTEM, "the window has %d stencil bits, not 8", stencil_bits);
}

// With no display SDL silently picks one of these drivers, and the program would run unseen.
static bool has_display(void) {
    static const char *const unseen[] = {"offscreen", "dummy", "evdev"};
    for (size_t i = 0; i < COUNT_OF(unseen); i++)
        if (string_equal_nocase(SDL_GetCurrentVideoDriver(), unseen[i]))
            return false;
    return true;
}

static double scale_at(const Window *window, double density) {
    return window->wanted_scale > 0 ? window->wanted_scale : density * window->desktop_scale;
}

// Converts a size in points to screen coordinates. A width of 0 gives the default size, or as much
// of it as the display has room for.
static PixelSize coords_for(const Window *window, PixelSize points, double density) {
    double ratio = scale_at(window, density) / density;
    if (points.width)
        return (PixelSize){(int)MAX(lround(points.width * ratio), 1),
                           (int)MAX(lround(points.height * ratio), 1)};
    PixelSize usual = coords_for(window, (PixelSize){DEFAULT_WIDTH, DEFAULT_HEIGHT}, density);
    SDL_Rect usable = {.w = 2 * usual.width, .h = 2 * usual.height};
    SDL_GetDisplayUsableBounds(0, &usable);
    return (PixelSize){MIN(usual.width, usable.w * 19 / 20), MIN(usual.height, usable.h * 9 / 10)};
}

bool window_open(Window *window, int width, int height, double wanted_scale, Error *error) {
    *window = (Window){.visible = true, .wanted_scale = wanted_scale};
    // Left on, as sdl2-compat has it, every Wayland desktop seems to have a scale of 1.
    SDL_SetHintWithPriority("SDL_VIDEO_WAYLAND_SCALE_TO_DISPLAY", "0", SDL_HINT_OVERRIDE);
    SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
    SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    bool opened =
        (SDL_InitSubSystem(SDL_INIT_VIDEO) == 0 && has_display()) ||
        FAIL(error, STATUS_SYSTEM,
             "there is no display to open a window on. 'picket replay SCRIPT' needs none: "
             "it plays a script off screen and can take screenshots");
    if (opened) {
        window_check_desktop(window);
        PixelSize coords = coords_for(window, (PixelSize){width, height}, 1);
        opened = create(window, coords.width, coords.height,
                        SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI, error);
    }
    if (!opened) {
        window_close(window);
        return false;
    }
    // Only now is it known how many pixels a screen coordinate is.
    Metrics metrics = window_metrics(window);
    if (wanted_scale > 0 && metrics.pixels.width != metrics.coords.width)
        window_resize(window, width, height);
    SDL_GL_SetSwapInterval(1);
    SDL_StopTextInput(); // an input method would swallow the letter keys
    return true;
}

// Uses EGL if it is there, and otherwise a hidden window on whatever display there is.
bool window_open_off_screen(Window *window, Error *error) {
    static const char *const drivers[] = {"offscreen", ""};
    for (size_t i = 0; i < COUNT_OF(drivers); i++) {
        *window = (Window){.desktop_scale = 1};
        // Nobody would read the events that SDL makes of signals. Closing forgets the hints.
        SDL_SetHintWithPriority(SDL_HINT_NO_SIGNAL_HANDLERS, "1", SDL_HINT_OVERRIDE);
        SDL_SetHintWithPriority(SDL_HINT_VIDEODRIVER, drivers[i], SDL_HINT_OVERRIDE);
        if (SDL_InitSubSystem(SDL_INIT_VIDEO) != 0)
            error_set(error, STATUS_SYSTEM, "no OpenGL 3.3: %s", SDL_GetError());
        else if (create(window, HIDDEN_WINDOW_SIDE, HIDDEN_WINDOW_SIDE, SDL_WINDOW_HIDDEN, error))
            return true;
        window_close(window);
    }
    return false;
}

void window_close(Window *window) {
    if (window->context)
        SDL_GL_DeleteContext(window->context);
    if (window->handle)
        SDL_DestroyWindow(window->handle);
    SDL_Quit();
    *window = (Window){0};
}

GlFunction window_gl_function(const char *name) {
    void *address = SDL_GL_GetProcAddress(name);
    GlFunction function = NULL;
    memcpy(&function, &address, sizeof function);
    return function;
}

Metrics window_metrics(const Window *window) {
    PixelSize coords, pixels;
    SDL_GetWindowSize(window->handle, &coords.width, &coords.height);
    SDL_GL_GetDrawableSize(window->handle, &pixels.width, &pixels.height);
    Metrics metrics =
        metrics_make(coords, pixels, scale_at(window, metrics_density(coords, pixels)));
    if (SDL_GetWindowFlags(window->handle) & SDL_WINDOW_MINIMIZED)
        metrics.size.width = metrics.size.height = 0;
    return metrics;
}

void window_check_desktop(Window *window) {
    window->desktop_scale =
        string_equal_nocase(SDL_GetCurrentVideoDriver(), "x11") ? desktop_x11_scale() : 1;
}

void window_resize(Window *window, int width, int height) {
    Metrics now = window_metrics(window);
    PixelSize coords =
        coords_for(window, (PixelSize){width, height}, metrics_density(now.coords, now.pixels));
    SDL_SetWindowSize(window->handle, coords.width, coords.height);
    SDL_SetWindowPosition(window->handle, SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED);
}

void window_set_title(Window *window, const char *title) {
    SDL_SetWindowTitle(window->handle, title);
}

static bool is_fullscreen(const Window *window) {
    return SDL_GetWindowFlags(window->handle) & SDL_WINDOW_FULLSCREEN;
}

void window_toggle_fullscreen(Window *window) {
    SDL_SetWindowFullscreen(window->handle,
                            is_fullscreen(window) ? 0 : SDL_WINDOW_FULLSCREEN_DESKTOP);
}

void window_hold_pointer(Window *window, bool hold) {
    SDL_SetWindowMouseGrab(window->handle, hold && is_fullscreen(window));
}

void window_present(Window *window) {
    SDL_GL_SwapWindow(window->handle);
}

double window_seconds_per_frame(const Window *window) {
    SDL_DisplayMode mode = {0};
    SDL_GetCurrentDisplayMode(SDL_GetWindowDisplayIndex(window->handle), &mode);
    return 1.0 / MAX(mode.refresh_rate, TICKS_PER_SECOND);
}

// AZERTY's digits need Shift, but they are what its players call those keys.
void window_key_label(const Window *window, Key key, char *label, size_t size) {
    bool is_digit = key >= SDL_SCANCODE_1 && key <= SDL_SCANCODE_0;
    const char *name =
        window->visible && !is_digit ? SDL_GetKeyName(SDL_GetKeyFromScancode(key)) : "";
    snprintf(label, size, "%s", name[0] ? name : SDL_GetScancodeName(key));
    utf8_make_printable(label);
}

double clock_seconds(void) {
    return (double)SDL_GetPerformanceCounter() / (double)SDL_GetPerformanceFrequency();
}

void clock_sleep(double seconds) {
    if (seconds > 0)
        nanosleep(&(struct timespec){(time_t)seconds, (long)(fmod(seconds, 1) * 1e9)}, NULL);
}
