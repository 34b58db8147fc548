// The off-screen buffers of `crisp` and `glow`. shaders/core/outline/ring.glsl says what their
// texels hold. Zeroed, there are none.
#pragma once

#include "core/gpu/canvas.h"
#include "core/gpu/gpu_context.h"

typedef enum {
    BUFFER_SAMPLES, // the mask, multisampled; only for a multisampled canvas
    BUFFER_MASK,
    BUFFER_COVER,
    BUFFER_SEEDS,
    BUFFER_EXTENTS,
    BUFFER_OLD_EXTENTS, // the last frame's
    BUFFER_ROWS,
    BUFFER_SCENE_DEPTH, // in the canvas's own pixels
    BUFFER_COUNT
} RingBuffer;

typedef struct {
    int reach, tile, columns, rows;
    int width, height; // of the view: old tiles are wiped only within it
    int canvas_width, canvas_height, samples;
    GLenum depth_format;
} RingSizes;

typedef struct {
    RingSizes sizes;
    GLuint textures[BUFFER_COUNT], framebuffers[BUFFER_COUNT];
    GLuint mask_depth;         // with the cover's bits in its stencil
    GLuint cover_depth;        // one sample of that, where it has several
    float first_sample_height; // within a pixel of BUFFER_SAMPLES
} RingBuffers;

// Makes them anew, cleared, if the sizes have changed. Returns whether it did.
bool ring_buffers_fit(RingBuffers *buffers, GpuContext *gpu, const RingSizes *sizes);
void ring_buffers_swap_extents(RingBuffers *buffers);
void ring_buffers_bind_textures(const RingBuffers *buffers, const Gl *gl);
void ring_buffers_free(RingBuffers *buffers, const Gl *gl);

// The buffer that entities are drawn into.
static inline RingBuffer ring_buffers_mask_target(const RingBuffers *buffers) {
    return buffers->sizes.samples ? BUFFER_SAMPLES : BUFFER_MASK;
}
