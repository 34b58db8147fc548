// The 2D draw list for what goes over the scene: the drag box, markers, panels and text. Positions
// and sizes are in pixels, from the top left of the frame.
#pragma once

#include "core/base/image.h"
#include "level/layout.h"

typedef enum { MARK_BOX, MARK_LINE, MARK_IMAGE } MarkType;

// One 2D primitive.
typedef struct {
    MarkType type;
    Pixel from, to; // opposite corners, or a line's ends
    double radius;  // of a box's corners, or half a line's width
    double border;  // the width of a box's outline; 0 fills the box
    Color color;
    Image *image; // borrowed for the frame, and multiplied by the colour
} Mark;

// Layers below LAYER_WINDOW are indexed by ViewName, and clipped to that view's shape.
enum { LAYER_WINDOW = VIEW_COUNT, LAYER_COUNT };

typedef struct {
    ARRAY(Mark) layers[LAYER_COUNT];
} Overlay;

// Appends a mark to a layer. If memory runs out, the mark is silently left out of the frame.
void overlay_add(Overlay *overlay, int layer, Mark mark);
void overlay_add_box(Overlay *overlay, int layer, Rect rect, double radius, double border,
                     Color color);
void overlay_add_line(Overlay *overlay, int layer, Pixel from, Pixel to, double width, Color color);
void overlay_add_disc(Overlay *overlay, int layer, Pixel center, double radius, Color color);
// Removes every mark, but keeps the memory for the next frame.
void overlay_clear(Overlay *overlay);
void overlay_free(Overlay *overlay);
