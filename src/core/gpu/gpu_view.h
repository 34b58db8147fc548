// A view as the shaders take it, with its depth range fitted to what is in sight.
//
// Where something near and something very far show together, 24 bits of ordinary depth cannot
// separate surfaces at the far end, and the lens has the shaders write logarithmic depth instead.
#pragma once

#include "core/gpu/gpu_context.h"
#include "core/scene/view.h"

#define DEPTH_STEPS 0x1p24
// By which a depth range is wider than what it holds.
#define DEPTH_MARGIN 1.02

typedef struct {
    View view;
    bool logarithmic;
    double near, far; // of logarithmic depth
} GpuView;

// The point that the shaders measure from: the nearest to the view's eye that floats can name.
Vec3 gpu_view_eye(const GpuView *gpu_view);
unsigned gpu_view_features(const GpuView *gpu_view);
// What impostors need besides. It reads the viewport, which is set already.
void gpu_view_set_impostor_uniforms(const GpuContext *gpu, const GpuView *gpu_view);
void gpu_view_set_uniforms(const GpuContext *gpu, const GpuView *gpu_view, bool pushed_back);
