#include "stage/display.h"

#include <stdio.h>

static bool start_renderer(Display *display, Error *error) {
    display->is_open = renderer_init(&display->renderer, window_gl_function, error);
    if (!display->is_open)
        window_close(&display->window);
    return display->is_open;
}

bool display_open(Display *display, int width, int height, double scale, Error *error) {
    return window_open(&display->window, width, height, scale, error) &&
           start_renderer(display, error);
}

bool display_open_off_screen(Display *display, Error *error) {
    return window_open_off_screen(&display->window, error) && start_renderer(display, error);
}

void display_close(Display *display) {
    if (!display->is_open)
        return;
    hud_free(&display->hud);
    fonts_close(display->fonts);
    renderer_free(&display->renderer);
    window_close(&display->window);
    *display = (Display){0};
}

void display_forget_scene(Display *display) {
    if (!display->is_open)
        return;
    renderer_forget_scene(&display->renderer);
    hud_forget_scene(&display->hud);
}

static Typesetter find_typesetter(Display *display) {
    if (!display->looked_for_fonts && !(display->fonts = fonts_open()))
        fputs("warning: no font was found, so the HUD is not shown\n", stderr);
    display->looked_for_fonts = true;
    return (Typesetter){fonts_render, display->fonts};
}

static void name_key(const void *window, Key key, char *label, size_t size) {
    window_key_label(window, key, label, size);
}

bool display_draw(Display *display, const Frame *frame, const Notice *notice, bool shows_input,
                  Error *error) {
    if (hud_has_anything(frame, shows_input))
        hud_add(&display->hud, &(HudInput){frame,
                                           notice,
                                           shows_input,
                                           find_typesetter(display),
                                           {name_key, &display->window}});
    return renderer_draw(&display->renderer, frame, error);
}

void display_finish(Display *display) {
    display->renderer.gpu.gl.Finish();
}

Image *display_read(Display *display, const Rect *part, Error *error) {
    const Target *target = &display->renderer.target;
    Image *image = target_read(target, &display->renderer.gpu.gl,
                               part ? *part : (Rect){0, 0, target->width, target->height});
    if (!image)
        fail_memory(error);
    return image;
}

void display_present(Display *display) {
    Metrics metrics = window_metrics(&display->window);
    if (window_is_empty(metrics.size))
        return;
    const Target *target = &display->renderer.target;
    // Under --watch, the script's frame may differ in size from the window.
    bool is_own = target->width == window_pixel_width(metrics.size) &&
                  target->height == window_pixel_height(metrics.size);
    // A driver may learn of a resize only at a swap. Swap twice, or an idle window could be left
    // showing a cropped frame.
    bool is_resized = metrics.pixels.width != display->presented.width ||
                      metrics.pixels.height != display->presented.height;
    display->presented = metrics.pixels;
    for (int swaps = is_resized ? 2 : 1; swaps > 0; swaps--) {
        target_present(target, &display->renderer.gpu.gl, metrics.pixels.width,
                       metrics.pixels.height, !is_own);
        window_present(&display->window);
    }
}
