// Fits a perspective view's near and far planes to what is in sight, for the best depth precision.
#pragma once

#include "core/gpu/gpu_view.h"

// The range of world-space depths, along the view's direction, of the bounds added so far.
typedef struct {
    const View *view; // borrowed
    double slant;     // the least depth of a point in view at distance 1
    double nearest, farthest;
} DepthRange;

DepthRange depth_range_start(const View *view);
void depth_range_add(DepthRange *range, const Bounds *bounds);
// Returns `view` with the fitted range, or with logarithmic depth if ordinary depth would be too
// coarse. The view is unchanged if it is orthographic or has nothing in front of it.
GpuView depth_range_gpu_view(const DepthRange *range, const View *view);
