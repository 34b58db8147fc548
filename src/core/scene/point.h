// Pointer positions, in window points. On a high-density display a point spans several pixels.
#pragma once

#include <math.h>

// Measured from the window's top left. A whole number means the centre of that point.
typedef struct {
    double x, y;
} Point;

static inline double point_distance(Point a, Point b) {
    return sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}
