// A view as the software rasteriser takes it. Its pixels count from the top left of the view grown
// by a guard band, so none is negative.
//
// Depth is kept as closeness, which is greater for what is nearer and varies linearly across a
// triangle's pixels: 1 / w in perspective, and otherwise the distance from the near plane, negated.
#pragma once

#include "core/scene/transform.h"
#include "core/scene/view.h"

// Positions are in fixed point, with this many steps to a pixel, and pixels' centres at whole
// pixels.
enum { SUBPIXEL_BITS = 8, SUBPIXELS = 1 << SUBPIXEL_BITS };

typedef struct {
    View view; // the grown one, with its rectangle moved to the origin
    bool is_perspective;
    double magnification; // see view_magnification
    // For points measured from the eye: x and y in subpixels, each times w; the clip-space distance
    // from the near plane, which is 2 w at the far plane; and w.
    Plane x, y, from_near, w;
    // Closeness is (closeness_base + closeness_slope * from_near) / w.
    double closeness_base, closeness_slope;
} ScreenMap;

typedef struct {
    float least, most;
} ClosenessRange;

ScreenMap screen_map_make(const View *view, int guard);
// Returns the closeness of a world-space point that is beyond the near plane.
float screen_map_closeness(const ScreenMap *map, Vec3 point);
// Returns the range of closeness of a box under a transform. What is nearer than the near plane may
// be infinitely close.
ClosenessRange screen_map_range(const ScreenMap *map, const Transform *transform,
                                const Bounds *box);
// Returns the world-space plane that has on its inside all that is closer than `closeness`.
Plane screen_map_plane_at(const ScreenMap *map, float closeness);
// Returns by how many pixel widths `a` is nearer than `b`.
float screen_map_lead(const ScreenMap *map, float a, float b);
