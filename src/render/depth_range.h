// Fits a lens's depth range to what is in sight.
#pragma once

#include "core/gpu/gpu_view.h"

// How far along a perspective view the things in it lie.
typedef struct {
    const View *view;
    double slant; // the least depth of a point in view at distance 1
    double nearest, farthest;
} DepthRange;

DepthRange depth_range_start(const View *view);
void depth_range_add(DepthRange *range, const Bounds *bounds);
GpuView depth_range_gpu_view(const DepthRange *range, const View *view);
