#include "hud/panel.h"

static int indent_of(const Pen *pen, const PanelLine *lines, int count) {
    return lines[count - 1].swatch.a ? 2 * pen_pixels(pen, PANEL_PADDING) : 0;
}

// Text wider than `room` is cut short.
static void draw_panel(Pen *pen, const PanelLine *lines, int count, Rect rect, int room,
                       Color color) {
    int padding = pen_pixels(pen, PANEL_PADDING), indent = indent_of(pen, lines, count);
    pen_panel(pen, rect, color);
    int left = rect.left + padding, top = rect.top + padding / 2;
    for (int i = 0; i < count; i++) {
        int line_height = pen_line_height(pen, lines[i].ink), side = padding * 6 / 5;
        Rect swatch = rect_moved((Rect){0, 0, side, side}, left, top + (line_height - side) / 2);
        if (lines[i].swatch.a) {
            overlay_add_box(pen->overlay, LAYER_WINDOW, rect_grown(swatch, 1), 1, 0,
                            INK_QUIET.color);
            overlay_add_box(pen->overlay, LAYER_WINDOW, swatch, 0, 0, lines[i].swatch);
        }
        pen_write(pen, lines[i].text, lines[i].ink, room, left + (lines[i].swatch.a ? indent : 0),
                  top);
        top += line_height;
    }
}

void panel_fill(Pen *pen, const PanelLine *lines, int count, Rect rect, Color color) {
    draw_panel(pen, lines, count, rect,
               rect_width(rect) - 2 * pen_pixels(pen, PANEL_PADDING) - indent_of(pen, lines, count),
               color);
}

Rect panel_add(Pen *pen, const PanelLine *lines, int count, int room, Anchor anchor, int x, int y,
               Color color) {
    int padding = pen_pixels(pen, PANEL_PADDING), indent = indent_of(pen, lines, count);
    int width = 0, height = padding;
    room -= 2 * padding + indent;
    for (int i = 0; i < count; i++) {
        width = MAX(width, pen_measure(pen, lines[i].text, lines[i].ink, room));
        height += pen_line_height(pen, lines[i].ink);
    }
    width += 2 * padding + indent;
    Rect rect = rect_moved((Rect){0, 0, width, height}, x - width * (int)anchor / 2,
                           y < 0 ? -y - height : y);
    draw_panel(pen, lines, count, rect, room, color);
    return rect;
}
