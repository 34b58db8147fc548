// The stencil buffer as a picture, and the view shapes that go into it.
#pragma once

#include "core/gpu/canvas.h"
#include "core/gpu/gpu_context.h"

// One colour over the viewport, for gpu_fill.
extern const ProgramSource PROGRAM_FILL;

// Within the bound rectangle: clears the stencil, then sets STENCIL_VIEW, the background and the
// farthest depth inside the shape.
void stencil_open_view(GpuContext *gpu, const Canvas *canvas, const Region *region,
                       Color background);
// Paints each value its own colour, where `view_bit` is set.
void stencil_paint_values(GpuContext *gpu, uint8_t view_bit);
