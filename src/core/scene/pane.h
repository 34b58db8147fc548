// A view as the pointer meets it: at some number of pixels to the point, and perhaps partly covered
// by other views.
#pragma once

#include "core/scene/point.h"
#include "core/scene/view.h"

enum { PANE_MAX_COVERS = 2 };

typedef struct {
    View view;
    double scale;
    Region covers[PANE_MAX_COVERS]; // a zeroed one covers nothing
} Pane;

// Whether the pixel is within its shape, and not covered.
bool pane_shows(const Pane *pane, Pixel at);
// Whether they show the same at every pixel.
bool pane_shows_same(const Pane *a, const Pane *b);

static inline Pixel point_pixel(Point point, double scale) {
    return (Pixel){(point.x + 0.5) * scale, (point.y + 0.5) * scale};
}

// The pixels of the points from one corner to the other, both included.
Rect points_rect(Point a, Point b, double scale);
