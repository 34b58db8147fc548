// Draws one layer of an overlay's 2D marks, as instanced quads. A zeroed OverlayPass is ready.
#pragma once

#include "core/gpu/gpu_context.h"
#include "level/overlay.h"

typedef struct {
    GLuint vertex_array, buffer;
} OverlayPass;

// Draws a layer into the bound framebuffer, where `view_bit` is set in the stencil or is 0. `frame`
// is the whole canvas, and becomes the viewport; the scissor rectangle stays as it is.
void overlay_pass_draw(OverlayPass *pass, GpuContext *gpu, const Overlay *overlay, int layer,
                       Rect frame, uint8_t view_bit);
void overlay_pass_free(OverlayPass *pass, const Gl *gl);
