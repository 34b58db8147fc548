// Text and panels for the HUD. Lines are rendered at the display's own size, placed on whole
// pixels, and kept for as long as they are used. A zeroed Pen is ready.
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
} Pen;

typedef struct {
    double size; // points
    Color color;
} Ink;

#define INK_TITLE ((Ink){15, {245, 247, 250, 255}})
#define INK_BODY ((Ink){13, {226, 231, 238, 255}})
#define INK_QUIET ((Ink){13, {168, 178, 192, 255}})
#define INK_ACCENT ((Ink){13, {255, 214, 102, 255}})
#define PANEL_COLOR ((Color){14, 18, 24, 205})

// Starts a frame, and drops the lines that the last one did not use. Text needs a font.
void pen_begin(Pen *pen, Typesetter typesetter, Overlay *overlay, double scale);
void pen_free(Pen *pen);

// The rest is in pixels.
int pen_pixels(const Pen *pen, double points);
int pen_line_height(const Pen *pen, Ink ink);
// Text wider than `room` ends in an ellipsis. pen_measure returns the width.
int pen_measure(Pen *pen, const char *text, Ink ink, int room);
void pen_write(Pen *pen, const char *text, Ink ink, int room, int left, int top);
// Copies as many words as fit in `room` to `line`, and returns the rest.
const char *pen_break_line(Pen *pen, const char *text, Ink ink, int room, char line[LABEL_BYTES]);
void pen_panel(Pen *pen, Rect rect, Color color);
