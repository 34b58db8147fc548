// The off-screen buffers of `crisp` and `glow`. shaders/core/outline/ring.glsl says what their
// texels hold. A zeroed RingBuffers has none.
#pragma once

#include "core/gpu/canvas.h"
#include "core/gpu/gpu_context.h"

typedef enum {
    BUFFER_SAMPLES,     // the mask, multisampled; only for a multisampled canvas
    BUFFER_MASK,        // the nearest outlined unit at each pixel, and its depth
    BUFFER_COVER,       // a bit for each silhouette that holds the pixel
    BUFFER_SEEDS,       // the pixels where a silhouette ends
    BUFFER_EXTENTS,     // one texel for each tile: a box around its entities' pixels
    BUFFER_OLD_EXTENTS, // the last frame's extents
    BUFFER_ROWS,        // the nearest two seeds in each pixel's row
    BUFFER_COUNT
} RingBuffer;

typedef struct {
    int tile;            // a tile's side, in pixels
    int columns, rows;   // of tiles
    int samples;         // of the mask; 0 without multisampling
    GLenum depth_format; // of the mask
    int cover_bytes;     // 1, or 4 with OverlapRules.draws_cover_separately
} RingSizes;

typedef struct {
    RingSizes sizes;
    GLuint textures[BUFFER_COUNT], framebuffers[BUFFER_COUNT];
    GLuint mask_depth;         // the mask's depth buffer, with the cover's bits in its stencil
    GLuint cover_depth;        // a single-sample copy of mask_depth, if that is multisampled
    float first_sample_height; // within a pixel of BUFFER_SAMPLES
} RingBuffers;

// Recreates and clears the buffers if the sizes have changed, and returns whether they had. A
// failure is recorded in `gpu`, and leaves no buffers.
bool ring_buffers_fit(RingBuffers *buffers, GpuContext *gpu, const RingSizes *sizes);
void ring_buffers_swap_extents(RingBuffers *buffers);
void ring_buffers_bind_textures(const RingBuffers *buffers, const Gl *gl);
void ring_buffers_free(RingBuffers *buffers, const Gl *gl);

// Returns the buffer that entities are drawn into.
static inline RingBuffer ring_buffers_mask_target(const RingBuffers *buffers) {
    return buffers->sizes.samples ? BUFFER_SAMPLES : BUFFER_MASK;
}
