// A GpuView is a view as the shaders take it, with its depth range fitted to what is in sight.
//
// Where something near and something very far show together, 24 bits of ordinary depth cannot
// separate surfaces at the far end. The shaders then write logarithmic depth instead.
#pragma once

#include "core/gpu/gpu_context.h"
#include "core/scene/view.h"

// The number of values in a 24-bit depth buffer.
#define DEPTH_STEPS 0x1p24
// The factor by which a depth range is widened at each end, beyond what it must hold.
#define DEPTH_MARGIN 1.02

typedef struct {
    View view;
    bool logarithmic;
    double near, far; // world-space distances; only for logarithmic depth
} GpuView;

// Returns the view's eye rounded to floats. The shaders measure positions from this point
// (camera-relative rendering).
Vec3 gpu_view_eye(const GpuView *gpu_view);
// Returns the WITH_ bits that a program needs to draw in this view.
unsigned gpu_view_features(const GpuView *gpu_view);
// Sets the further uniforms that impostors need. The viewport must be set already.
void gpu_view_set_impostor_uniforms(const GpuContext *gpu, const GpuView *gpu_view);
// Sets the view's uniforms in the program in use. `pushed_back` is as in PassState.
void gpu_view_set_uniforms(const GpuContext *gpu, const GpuView *gpu_view, bool pushed_back);
