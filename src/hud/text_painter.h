// Adds text and panel backgrounds to the HUD's overlay. Each line is rendered to an image at the
// display's own resolution, placed on whole pixels, and cached for as long as every frame uses it.
// A zeroed TextPainter is ready.
#pragma once

#include "level/overlay.h"

// Longer text is cut short before it is measured.
enum { LABEL_BYTES = 256 };

// A cached line of text.
typedef struct {
    char text[LABEL_BYTES];
    int pixel_size;
    Image *image; // one reference; NULL if it could not be rendered
    bool used;    // in this frame
} Label;

// A typesetter renders a line as a white image, with coverage in alpha.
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

// Starts a frame, and drops the lines that the last frame did not use. Measuring or writing text
// needs `typesetter.fonts` to be set.
void text_painter_begin(TextPainter *painter, Typesetter typesetter, Overlay *overlay,
                        double scale);
void text_painter_free(TextPainter *painter);

// Converts points to whole pixels. All positions and widths below are in pixels.
int text_painter_pixels(const TextPainter *painter, double points);
int text_painter_line_height(const TextPainter *painter, TextStyle style);
// Returns the width that text_painter_write would give the text, or 0 if it cannot be rendered.
int text_painter_measure(TextPainter *painter, const char *text, TextStyle style, int max_width);
// Adds one line to the overlay. Text wider than `max_width` is cut short with an ellipsis.
void text_painter_write(TextPainter *painter, const char *text, TextStyle style, int max_width,
                        int left, int top);
// Word wrapping: copies as many words as fit in `max_width` to `line`, and returns the rest.
const char *text_painter_break_line(TextPainter *painter, const char *text, TextStyle style,
                                    int max_width, char line[LABEL_BYTES]);
// Adds a rounded box to the overlay.
void text_painter_panel(TextPainter *painter, Rect rect, Color color);
