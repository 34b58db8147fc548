// Text and panels for the HUD. Lines are rendered at the display's own size, placed on whole
// pixels, and kept for as long as they are used. A zeroed TextPainter is ready.
#pragma once

#include "level/overlay.h"

// Longer text is cut short before it is measured.
enum { LABEL_BYTES = 256 };

typedef struct {
    char text[LABEL_BYTES];
    int pixel_size;
    Image *image;
    bool used;
} Label;

// Turns a line into a white image, with coverage in alpha.
typedef struct Fonts Fonts;
typedef struct {
    Image *(*render)(Fonts *fonts, const char *text, int pixel_size);
    Fonts *fonts; // NULL if the system has none
} Typesetter;

typedef struct {
    Typesetter typesetter;
    ARRAY(Label) labels;
    Overlay *overlay;
    double scale; // pixels per point
} TextPainter;

typedef struct {
    double size; // points
    Color color;
} TextStyle;

#define STYLE_TITLE ((TextStyle){15, {245, 247, 250, 255}})
#define STYLE_BODY ((TextStyle){13, {226, 231, 238, 255}})
#define STYLE_QUIET ((TextStyle){13, {168, 178, 192, 255}})
#define STYLE_ACCENT ((TextStyle){13, {255, 214, 102, 255}})
#define PANEL_COLOR ((Color){14, 18, 24, 205})

// Starts a frame, and drops the lines that the last one did not use. Text needs a font.
void text_painter_begin(TextPainter *painter, Typesetter typesetter, Overlay *overlay,
                        double scale);
void text_painter_free(TextPainter *painter);

// The rest is in pixels.
int text_painter_pixels(const TextPainter *painter, double points);
int text_painter_line_height(const TextPainter *painter, TextStyle style);
// Text wider than `room` ends in an ellipsis. text_painter_measure returns the width.
int text_painter_measure(TextPainter *painter, const char *text, TextStyle style, int max_width);
void text_painter_write(TextPainter *painter, const char *text, TextStyle style, int max_width,
                        int left, int top);
// Copies as many words as fit in `room` to `line`, and returns the rest.
const char *text_painter_break_line(TextPainter *painter, const char *text, TextStyle style,
                                    int max_width, char line[LABEL_BYTES]);
void text_painter_panel(TextPainter *painter, Rect rect, Color color);
