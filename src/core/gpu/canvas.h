// A canvas describes the framebuffer that passes draw into. It does not own that framebuffer.
// Rectangles are in pixels, with row 0 at the top, unless they have been through canvas_flip.
#pragma once

#include "core/gpu/gl_cache.h"

typedef struct {
    GLuint framebuffer;
    int height;          // pixels
    int samples;         // 0 without multisampling
    GLenum depth_format; // 0 without depth
} Canvas;

static inline bool canvas_has_stencil(const Canvas *canvas) {
    return canvas->depth_format == GL_DEPTH24_STENCIL8 ||
           canvas->depth_format == GL_DEPTH32F_STENCIL8;
}

// Converts a rectangle between rows counted from the top and OpenGL's rows, counted from the
// bottom. In OpenGL's form, `top` is the lowest row.
static inline Rect canvas_flip(const Canvas *canvas, Rect rect) {
    return (Rect){rect.left, canvas->height - rect.bottom, rect.right, canvas->height - rect.top};
}

// Copies a rectangle, in OpenGL's rows, from the read framebuffer to the same place in the draw
// one.
static inline void gl_blit_in_place(const Gl *gl, Rect rect, GLbitfield buffers) {
    if (!rect_is_empty(rect))
        gl->BlitFramebuffer(rect.left, rect.top, rect.right, rect.bottom, rect.left, rect.top,
                            rect.right, rect.bottom, buffers, GL_NEAREST);
}

// Returns the y position of sample 0 within a pixel, from 0 to 1. The bound framebuffer must be
// multisampled.
static inline float gl_first_sample_height(const Gl *gl) {
    GLfloat position[2] = {0};
    gl->GetMultisamplefv(GL_SAMPLE_POSITION, 0, position);
    return position[1];
}

// Binds the canvas, and sets the viewport and the scissor rectangle to `rect`.
static inline void canvas_bind(const Canvas *canvas, GlCache *cache, Rect rect) {
    cache->gl->BindFramebuffer(GL_FRAMEBUFFER, canvas->framebuffer);
    gl_cache_viewport(cache, canvas_flip(canvas, rect));
    gl_cache_scissor(cache, canvas_flip(canvas, rect));
}
