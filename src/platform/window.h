// A window with an OpenGL 3.3 core context, or such a context with nothing to show it on.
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

// The size is in points; with 0, one that suits the display. Fails if there is no display.
bool window_open(Window *window, int width, int height, double wanted_scale, Error *error);
bool window_open_off_screen(Window *window, Error *error);
void window_close(Window *window);
GlFunction window_gl_function(const char *name);

// Its size is zero while it is minimised.
Metrics window_metrics(const Window *window);
// Looks at the desktop's scale again.
void window_check_desktop(Window *window);
// In points.
void window_resize(Window *window, int width, int height);
void window_set_title(Window *window, const char *title);
void window_toggle_fullscreen(Window *window);
// Keeps the pointer in, for edge scrolling. Only in full screen, where it has nowhere else to go.
void window_hold_pointer(Window *window, bool hold);
void window_present(Window *window);
double window_seconds_per_frame(const Window *window);

// What is printed on a key in the active layout. Off screen, the US name.
void window_key_label(const Window *window, Key key, char *label, size_t size);

double clock_seconds(void);
