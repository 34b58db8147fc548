// Lays out and draws a panel: lines of text on a rounded box. Positions and widths are in pixels.
#pragma once

#include "hud/text_painter.h"

enum { PANEL_PADDING = 10 }; // points

typedef struct {
    const char *text;
    TextStyle style;
    Color swatch; // a square of colour before the text, unless its alpha is 0
} PanelLine;

// Horizontal alignment. Each value is the number of half widths from the left edge.
typedef enum { AT_LEFT, AT_CENTER, AT_RIGHT } Anchor;

// Draws a panel in a given rectangle.
void panel_fill(TextPainter *painter, const PanelLine *lines, int count, Rect rect, Color color);
// Draws a panel that fits its text, up to `max_width`, and returns its rectangle. `x` is where its
// anchor lies. `y` is its top, or if negative, minus its bottom.
Rect panel_add(TextPainter *painter, const PanelLine *lines, int count, int max_width,
               Anchor anchor, int x, int y, Color color);
