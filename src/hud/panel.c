#include "hud/panel.h"

static int indent_of(const TextPainter *painter, const PanelLine *lines, int count) {
    return lines[count - 1].swatch.a ? 2 * text_painter_pixels(painter, PANEL_PADDING) : 0;
}

// Text wider than `max_width` is cut short.
static void draw_panel(TextPainter *painter, const PanelLine *lines, int count, Rect rect,
                       int max_width, Color color) {
    int padding = text_painter_pixels(painter, PANEL_PADDING),
        indent = indent_of(painter, lines, count);
    text_painter_panel(painter, rect, color);
    int left = rect.left + padding, top = rect.top + padding / 2;
    for (int i = 0; i < count; i++) {
        int line_height = text_painter_line_height(painter, lines[i].style), side = padding * 6 / 5;
        Rect swatch = rect_moved((Rect){0, 0, side, side}, left, top + (line_height - side) / 2);
        if (lines[i].swatch.a) {
            overlay_add_box(painter->overlay, LAYER_WINDOW, rect_grown(swatch, 1), 1, 0,
                            STYLE_QUIET.color);
            overlay_add_box(painter->overlay, LAYER_WINDOW, swatch, 0, 0, lines[i].swatch);
        }
        text_painter_write(painter, lines[i].text, lines[i].style, max_width,
                           left + (lines[i].swatch.a ? indent : 0), top);
        top += line_height;
    }
}

void panel_fill(TextPainter *painter, const PanelLine *lines, int count, Rect rect, Color color) {
    draw_panel(painter, lines, count, rect,
               rect_width(rect) - 2 * text_painter_pixels(painter, PANEL_PADDING) -
                   indent_of(painter, lines, count),
               color);
}

Rect panel_add(TextPainter *painter, const PanelLine *lines, int count, int max_width,
               Anchor anchor, int x, int y, Color color) {
    int padding = text_painter_pixels(painter, PANEL_PADDING),
        indent = indent_of(painter, lines, count);
    int width = 0, height = padding;
    max_width -= 2 * padding + indent;
    for (int i = 0; i < count; i++) {
        width = MAX(width, text_painter_measure(painter, lines[i].text, lines[i].style, max_width));
        height += text_painter_line_height(painter, lines[i].style);
    }
    width += 2 * padding + indent;
    Rect rect = rect_moved((Rect){0, 0, width, height}, x - width * (int)anchor / 2,
                           y < 0 ? -y - height : y);
    draw_panel(painter, lines, count, rect, max_width, color);
    return rect;
}
