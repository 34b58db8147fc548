// Converts between a window's three measures: SDL's screen coordinates, in which the pointer is
// reported; the pixels that are drawn; and the game's points. On X11 screen coordinates are pixels,
// and on Wayland they are the desktop's points.
#pragma once

#include "input/event.h"

typedef struct {
    int width, height;
} PixelSize;

// With a zeroed Metrics, screen coordinates are points.
typedef struct {
    // The size in whole points, as a recording holds it. A frame of this size covers the window's
    // pixels, and may overhang by less than a point.
    WindowSize size;
    PixelSize coords, pixels; // the size in screen coordinates, and in pixels
    double points_per_coord;
} Metrics;

// Returns pixels per screen coordinate, for a window of these two sizes.
double metrics_density(PixelSize coords, PixelSize pixels);
// `scale` is pixels per point.
Metrics metrics_make(PixelSize coords, PixelSize pixels, double scale);
// Converts the centre of a screen coordinate to points.
Point metrics_point(const Metrics *metrics, double x, double y);
