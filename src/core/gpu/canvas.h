// A framebuffer that somebody else owns, as much of it as a pass needs to know.
#pragma once

#include "core/gpu/gl.h"
#include "core/scene/region.h"

typedef struct {
    GLuint framebuffer;
    int height;
    int samples;         // 0 without multisampling
    GLenum depth_format; // 0 without depth
} Canvas;

static inline bool canvas_has_stencil(const Canvas *canvas) {
    return canvas->depth_format == GL_DEPTH24_STENCIL8 ||
           canvas->depth_format == GL_DEPTH32F_STENCIL8;
}

// OpenGL counts rows from the bottom; in the result, `top` is the lowest row.
static inline Rect canvas_flip(const Canvas *canvas, Rect rect) {
    return (Rect){rect.left, canvas->height - rect.bottom, rect.right, canvas->height - rect.top};
}

static inline void gl_viewport(const Gl *gl, Rect rect) {
    gl->Viewport(rect.left, rect.top, rect_width(rect), rect_height(rect));
}

static inline void gl_scissor(const Gl *gl, Rect rect) {
    gl->Enable(GL_SCISSOR_TEST);
    gl->Scissor(rect.left, rect.top, rect_width(rect), rect_height(rect));
}

// Of the bound framebuffer, which is multisampled.
static inline float gl_first_sample_height(const Gl *gl) {
    GLfloat position[2] = {0};
    gl->GetMultisamplefv(GL_SAMPLE_POSITION, 0, position);
    return position[1];
}

// Draws from here on go to one rectangle of the canvas.
static inline void canvas_bind(const Canvas *canvas, const Gl *gl, Rect rect) {
    gl->BindFramebuffer(GL_FRAMEBUFFER, canvas->framebuffer);
    gl_viewport(gl, canvas_flip(canvas, rect));
    gl_scissor(gl, canvas_flip(canvas, rect));
}
