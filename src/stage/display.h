// An OpenGL context, in a window or off screen, with the renderer and the HUD that draw into it. A
// zeroed Display is closed.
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
    Fonts *fonts; // opened on first use; NULL if the system has none
    bool looked_for_fonts;
    PixelSize presented; // the window's size at the last display_present
} Display;

// Opens a window; the arguments are window_open's. On failure the display stays closed.
bool display_open(Display *display, int width, int height, double scale, Error *error);
bool display_open_off_screen(Display *display, Error *error);
void display_close(Display *display);
// Drops what the renderer and the HUD have cached for the current scene. Call it before that scene
// is freed.
void display_forget_scene(Display *display);

// Draws the frame and its HUD into the renderer's off-screen target. `shows_input` adds the pointer
// and the held keys, for --watch.
bool display_draw(Display *display, const Frame *frame, const Notice *notice, bool shows_input,
                  Error *error);
// Blocks until the driver has finished drawing (glFinish).
void display_finish(Display *display);
// Reads back part of the last frame, or all of it if `part` is NULL. The caller releases the image.
// Returns NULL if memory runs out.
Image *display_read(Display *display, const Rect *part, Error *error);
// Copies the last frame to the window, and swaps buffers.
void display_present(Display *display);
