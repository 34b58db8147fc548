// What is drawn flat over the scene, as plain data: the drag box, markers, panels and text.
// Positions are pixels from the top left of the frame.
#pragma once

#include "core/base/image.h"
#include "level/layout.h"

typedef enum { MARK_BOX, MARK_LINE, MARK_IMAGE } MarkType;

typedef struct {
    MarkType type;
    Pixel from, to; // opposite corners, or a line's ends
    double radius;  // of a box's corners, or half a line's width
    double border;  // a box is hollow within this width; 0 fills it
    Color color;
    Image *image; // borrowed for the frame, and multiplied by the colour
} Mark;

// The layers before this one belong to the views, and show only within their shapes.
enum { LAYER_WINDOW = VIEW_COUNT, LAYER_COUNT };

typedef struct {
    ARRAY(Mark) layers[LAYER_COUNT];
} Overlay;

// A mark that there is no memory for is left out of the frame.
void overlay_add(Overlay *overlay, int layer, Mark mark);
void overlay_add_box(Overlay *overlay, int layer, Rect rect, double radius, double border,
                     Color color);
void overlay_add_line(Overlay *overlay, int layer, Pixel from, Pixel to, double width, Color color);
void overlay_add_disc(Overlay *overlay, int layer, Pixel center, double radius, Color color);
// Keeps the memory for the next frame.
void overlay_clear(Overlay *overlay);
void overlay_free(Overlay *overlay);
