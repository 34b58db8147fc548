// Parts of the frame: a rectangle of pixels and a shape within it. Positions are in pixels from the
// top left of the frame, so a pixel's centre ends in .5.
#pragma once

#include "core/base/array.h"
#include "core/scene/shape.h"

typedef struct {
    double x, y;
} Pixel;

// Right and bottom are past the last pixel.
typedef struct {
    int left, top, right, bottom;
} Rect;

typedef struct {
    Rect rect;
    Shape shape;
} Region;

static inline int rect_width(Rect rect) {
    return rect.right - rect.left;
}

static inline int rect_height(Rect rect) {
    return rect.bottom - rect.top;
}

static inline bool rect_is_empty(Rect rect) {
    return rect.right <= rect.left || rect.bottom <= rect.top;
}

static inline size_t rect_area(Rect rect) {
    return rect_is_empty(rect) ? 0 : (size_t)rect_width(rect) * (size_t)rect_height(rect);
}

static inline Pixel rect_center(Rect rect) {
    return (Pixel){(rect.left + rect.right) / 2.0, (rect.top + rect.bottom) / 2.0};
}

static inline Rect rect_grown(Rect rect, int margin) {
    return (Rect){rect.left - margin, rect.top - margin, rect.right + margin, rect.bottom + margin};
}

// Returns the intersection, which may be empty.
static inline Rect rect_intersection(Rect a, Rect b) {
    return (Rect){MAX(a.left, b.left), MAX(a.top, b.top), MIN(a.right, b.right),
                  MIN(a.bottom, b.bottom)};
}

// Returns the smallest rectangle that contains both.
static inline Rect rect_union(Rect a, Rect b) {
    return (Rect){MIN(a.left, b.left), MIN(a.top, b.top), MAX(a.right, b.right),
                  MAX(a.bottom, b.bottom)};
}

static inline Rect rect_moved(Rect rect, int x, int y) {
    return (Rect){rect.left + x, rect.top + y, rect.right + x, rect.bottom + y};
}

static inline bool rect_has(Rect rect, Pixel at) {
    return at.x >= rect.left && at.x < rect.right && at.y >= rect.top && at.y < rect.bottom;
}

// Every shape is a rounded box about the rectangle's centre, with a rectangular hole in the middle.
// The stencil pass draws from the same numbers, so picking and drawing agree.
typedef struct {
    Pixel half_size, hole_half_size; // in pixels; a hole of size 0 is no hole
    double corner_radius;
} RoundedBox;

RoundedBox region_box(const Region *region);
bool region_has(const Region *region, Pixel at);
// Returns whether the whole of `rect` lies inside the region's shape.
bool region_has_rect(const Region *region, Rect rect);
// Returns whether a convex polygon overlaps the region's shape. The polygon must lie within the
// region's rectangle.
bool region_touches(const Region *region, const Pixel *corners, int count);
