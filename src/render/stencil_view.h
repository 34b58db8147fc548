// Full-screen passes that use the stencil buffer: masking a view to its shape, and showing the
// buffer's values as colours.
#pragma once

#include "core/gpu/canvas.h"
#include "core/gpu/gpu_context.h"

// One colour over the viewport, for gpu_fill.
extern const ProgramSource PROGRAM_FILL;

// Clears the stencil within the bound rectangle. Then, inside the region's shape, sets
// STENCIL_VIEW, the background colour and the farthest depth.
void stencil_open_view(GpuContext *gpu, const Canvas *canvas, const Region *region,
                       Color background);
// Paints each stencil value in its own colour, where `view_bit` is set or is 0.
void stencil_paint_values(GpuContext *gpu, uint8_t view_bit);
