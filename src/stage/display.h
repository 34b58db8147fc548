// A GL context and all that draws into it: the renderer and the HUD. A zeroed
// Display is closed.
#pragma once

#include "files/font.h"
#include "hud/hud.h"
#include "platform/window.h"
#include "render/renderer.h"

typedef struct {
    bool is_open;
    Window window;
    Renderer renderer;
    Hud hud;
    Fonts *fonts;
    bool looked_for_fonts;
    PixelSize presented; // the window's pixels at the last frame
} Display;

// See window_open.
bool display_open(Display *display, int width, int height, double scale, Error *error);
bool display_open_off_screen(Display *display, Error *error);
void display_close(Display *display);
void display_forget_scene(Display *display);

bool display_draw(Display *display, const Frame *frame, const Notice *notice, bool shows_input,
                  Error *error);
// Waits until the driver has really drawn it.
void display_finish(Display *display);
// A part of the last frame, or with NULL all of it.
Image *display_read(Display *display, const Rect *part, Error *error);
void display_present(Display *display);
