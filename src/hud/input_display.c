#include "hud/input_display.h"

#include <stdio.h>

static void add_pointer(Pen *pen, Pixel tip, bool pressed) {
    static const Pixel outline[] = {{0, 0}, {0, 17}, {4.5, 13}, {12, 12.5}};
    if (pressed)
        overlay_add_disc(pen->overlay, LAYER_WINDOW, tip, 13 * pen->scale,
                         (Color){255, 214, 102, 150});
    for (int pass = 0; pass < 2; pass++) {
        for (size_t i = 0; i < COUNT_OF(outline); i++) {
            Pixel from = outline[i], to = outline[(i + 1) % COUNT_OF(outline)];
            overlay_add_line(pen->overlay, LAYER_WINDOW,
                             (Pixel){tip.x + from.x * pen->scale, tip.y + from.y * pen->scale},
                             (Pixel){tip.x + to.x * pen->scale, tip.y + to.y * pen->scale},
                             (pass ? 2 : 5) * pen->scale,
                             pass ? COLOR_WHITE : (Color){0, 0, 0, 255});
        }
    }
}

// Returns where the next one, to its left, ends.
static int add_key_cap(Pen *pen, const char *name, int right, int top) {
    int padding = pen_pixels(pen, 8), width = pen_measure(pen, name, INK_ACCENT, INT32_MAX);
    Rect cap = {right - width - 2 * padding, top, right,
                top + pen_line_height(pen, INK_ACCENT) + padding};
    pen_panel(pen, cap, PANEL_COLOR);
    pen_write(pen, name, INK_ACCENT, INT32_MAX, cap.left + padding, top + padding / 2);
    return cap.left - padding / 2;
}

void hands_add(Pen *pen, const Frame *frame, bool has_font) {
    const Hands *hands = &frame->hands;
    if (hands->has_pointer)
        add_pointer(pen, layout_pixel(&frame->layout, hands->pointer), hands->is_pressing);
    for (int i = 0; i < hands->finger_count; i++)
        overlay_add_disc(pen->overlay, LAYER_WINDOW,
                         layout_pixel(&frame->layout, hands->fingers[i]), 18 * pen->scale,
                         (Color){255, 255, 255, 130});
    if (!has_font)
        return;
    int right = frame_rect(frame).right - pen_pixels(pen, 12), top = pen_pixels(pen, 50);
    char tick[32];
    snprintf(tick, sizeof tick, "tick %llu", (unsigned long long)frame->tick);
    right = add_key_cap(pen, tick, right, top);
    for (int key = 0; key < KEY_COUNT; key++)
        if (hands->keys_down[key])
            right = add_key_cap(pen, key_name((Key)key), right, top);
}
