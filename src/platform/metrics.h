// A window's three measures: SDL's units, in which the pointer comes; the pixels that are drawn;
// and the game's points. On X11 units are pixels, and on Wayland they are the desktop's points.
#pragma once

#include "input/event.h"

typedef struct {
    int width, height;
} PixelSize;

// Zeroed, units are points.
typedef struct {
    // Whole points, as a recording holds them. Their frame covers the pixels, and may overhang by
    // less than a point.
    WindowSize size;
    PixelSize coords, pixels;
    double points_per_coord;
} Metrics;

// Pixels per unit.
double metrics_density(PixelSize coords, PixelSize pixels);
// `scale` is pixels per point.
Metrics metrics_make(PixelSize coords, PixelSize pixels, double scale);
// The point at the centre of that unit.
Point metrics_point(const Metrics *metrics, double x, double y);
