// An SDL window with an OpenGL 3.3 core context, or such a context off screen; and the clock.
// Closing a window shuts SDL down, so only one may be open at a time.
#pragma once

#include "platform/metrics.h"

#include <stddef.h>

typedef struct {
    struct SDL_Window *handle;
    void *context;
    bool visible;
    double wanted_scale;  // pixels per point; 0 follows the desktop
    double desktop_scale; // the part of the desktop's scale that SDL leaves out
} Window;

typedef void (*GlFunction)(void);

// Opens a window and makes its context current. The size is in points; a width of 0 picks one that
// suits the display. Returns false, with nothing left open, if there is no display or no OpenGL
// 3.3.
bool window_open(Window *window, int width, int height, double wanted_scale, Error *error);
// Makes a current context with no visible window. Returns false, with nothing left open, if there
// is no OpenGL 3.3.
bool window_open_off_screen(Window *window, Error *error);
void window_close(Window *window);
GlFunction window_gl_function(const char *name);

// Returns the window's sizes. The size in points is zero while the window is minimised.
Metrics window_metrics(const Window *window);
// Reads the desktop's scale again.
void window_check_desktop(Window *window);
// Resizes the window to a size in points, and centres it.
void window_resize(Window *window, int width, int height);
void window_set_title(Window *window, const char *title);
void window_toggle_fullscreen(Window *window);
// Confines the pointer to the window, for edge scrolling. It does so only in full screen, where the
// pointer has nowhere else to go.
void window_hold_pointer(Window *window, bool hold);
void window_present(Window *window);
// Returns the display's refresh interval, but no more than one tick.
double window_seconds_per_frame(const Window *window);

// Writes what is printed on a key in the active layout. Off screen, it writes the US name.
void window_key_label(const Window *window, Key key, char *label, size_t size);

// Returns the time on a high-resolution clock whose start is arbitrary.
double clock_seconds(void);
// Sleeps for about that long; a signal may cut it short.
void clock_sleep(double seconds);
