#include "hud/input_display.h"

#include <stdio.h>

// In points.
enum { PRESS_RADIUS = 13, FINGER_RADIUS = 18, ARROW_LINE_WIDTH = 2, ARROW_BORDER_WIDTH = 5 };
enum { KEY_CAP_PADDING = 8, KEY_CAPS_MARGIN = 12, KEY_CAPS_TOP = 50 };

static void add_pointer(TextPainter *painter, Pixel tip, bool pressed) {
    static const Pixel outline[] = {{0, 0}, {0, 17}, {4.5, 13}, {12, 12.5}};
    if (pressed)
        overlay_add_disc(painter->overlay, LAYER_WINDOW, tip, PRESS_RADIUS * painter->scale,
                         (Color){255, 214, 102, 150});
    // A thick black line first, and a thin white one over it.
    for (int pass = 0; pass < 2; pass++) {
        for (size_t i = 0; i < COUNT_OF(outline); i++) {
            Pixel from = outline[i], to = outline[(i + 1) % COUNT_OF(outline)];
            overlay_add_line(
                painter->overlay, LAYER_WINDOW,
                (Pixel){tip.x + from.x * painter->scale, tip.y + from.y * painter->scale},
                (Pixel){tip.x + to.x * painter->scale, tip.y + to.y * painter->scale},
                (pass ? ARROW_LINE_WIDTH : ARROW_BORDER_WIDTH) * painter->scale,
                pass ? COLOR_WHITE : (Color){0, 0, 0, 255});
        }
    }
}

// Adds a key cap that ends at `right`. Returns the right edge for the next cap, to its left.
static int add_key_cap(TextPainter *painter, const char *name, int right, int top) {
    int padding = text_painter_pixels(painter, KEY_CAP_PADDING),
        width = text_painter_measure(painter, name, STYLE_ACCENT, INT32_MAX);
    Rect cap = {right - width - 2 * padding, top, right,
                top + text_painter_line_height(painter, STYLE_ACCENT) + padding};
    text_painter_panel(painter, cap, PANEL_COLOR);
    text_painter_write(painter, name, STYLE_ACCENT, INT32_MAX, cap.left + padding,
                       top + padding / 2);
    return cap.left - padding / 2;
}

void input_display_add(TextPainter *painter, const Frame *frame, bool has_font) {
    const InputDisplay *input_display = &frame->input_display;
    if (input_display->has_pointer)
        add_pointer(painter, layout_pixel(&frame->layout, input_display->pointer),
                    input_display->is_pressing);
    for (int i = 0; i < input_display->finger_count; i++)
        overlay_add_disc(painter->overlay, LAYER_WINDOW,
                         layout_pixel(&frame->layout, input_display->fingers[i]),
                         FINGER_RADIUS * painter->scale, (Color){255, 255, 255, 130});
    if (!has_font)
        return;
    int right = frame_rect(frame).right - text_painter_pixels(painter, KEY_CAPS_MARGIN),
        top = text_painter_pixels(painter, KEY_CAPS_TOP);
    char tick[32];
    snprintf(tick, sizeof tick, "tick %llu", (unsigned long long)frame->tick);
    right = add_key_cap(painter, tick, right, top);
    for (int key = 0; key < KEY_COUNT; key++)
        if (input_display->keys_down[key])
            right = add_key_cap(painter, key_name((Key)key), right, top);
}
