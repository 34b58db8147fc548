// The pointer's place.
#pragma once

#include <math.h>

// Window points from the top left. A whole number means the centre of that point.
typedef struct {
    double x, y;
} Point;

static inline double point_distance(Point a, Point b) {
    return sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}
