// A panel of lines of text, as wide as they need.
#pragma once

#include "hud/text_painter.h"

enum { PANEL_PADDING = 10 }; // points

typedef struct {
    const char *text;
    TextStyle style;
    Color swatch; // before the text, unless its alpha is 0
} PanelLine;

typedef enum { AT_LEFT, AT_CENTER, AT_RIGHT } Anchor;

// In a rectangle that is given.
void panel_fill(TextPainter *painter, const PanelLine *lines, int count, Rect rect, Color color);
// `y` is its top, or if negative, minus its bottom. Returns where it lies.
Rect panel_add(TextPainter *painter, const PanelLine *lines, int count, int max_width,
               Anchor anchor, int x, int y, Color color);
