// A pane is a view as the pointer meets it: with a scale from window points to pixels, and perhaps
// partly covered by other views.
#pragma once

#include "core/scene/point.h"
#include "core/scene/view.h"

enum { PANE_MAX_COVERS = 2 };

typedef struct {
    View view;
    double scale;                   // pixels per point
    Region covers[PANE_MAX_COVERS]; // the views on top of this one; a zeroed Region covers nothing
} Pane;

// Returns whether a pixel is inside the view's shape, and not covered.
bool pane_shows(const Pane *pane, Pixel at);
// Returns whether two panes have the same view and covers, and so show the same at every pixel.
bool pane_shows_same(const Pane *a, const Pane *b);

// Returns the pixel position of a point's centre.
static inline Pixel point_pixel(Point point, double scale) {
    return (Pixel){(point.x + 0.5) * scale, (point.y + 0.5) * scale};
}

// Returns the pixels under the box of points with corners `a` and `b`, both included.
Rect points_rect(Point a, Point b, double scale);
