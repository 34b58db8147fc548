// Finds out what a host's bound draw framebuffer holds, and where its viewport is.
#pragma once

#include "core/gpu/canvas.h"

#include <math.h>

typedef struct {
    Canvas canvas; // its height is taken to be the top of the viewport
    GLfloat viewport[4];
    bool has_stencil; // it has enough stencil bits for outlines
} HostTarget;

HostTarget host_target_read(const Gl *gl);
// Tells whether the first colour buffer of the bound draw framebuffer is sRGB. It is for ES only.
bool host_color_is_srgb(const Gl *gl);
// Returns the true depth format of a WebGL canvas. A browser may pack a stencil buffer with the
// depth without reporting it, and a blit needs the exact format. So this tries a blit to
// GL_DEPTH24_STENCIL8, and returns `stated` if that fails. It leaves the canvas bound, and clears a
// pending GL error.
GLenum host_probe_canvas_depth(const Gl *gl, GLenum stated);

// Returns the viewport in whole pixels, in OpenGL's rows.
static inline Rect host_viewport(const HostTarget *target) {
    const GLfloat *viewport = target->viewport;
    return rect_moved((Rect){0, 0, (int)lroundf(viewport[2]), (int)lroundf(viewport[3])},
                      (int)lroundf(viewport[0]), (int)lroundf(viewport[1]));
}
