// Saves the host's OpenGL state, sets what the outline passes assume, and restores it afterwards.
#pragma once

#include "core/gpu/canvas.h"
#include "library/desktop_state.h"

enum { HOST_SWITCHES = 16, HOST_VALUES = 48 };

typedef struct {
    GLint64 values[HOST_VALUES];       // in the order of VALUES in host_state.c
    GLboolean switches[HOST_SWITCHES]; // in the order of SWITCHES
    GLboolean color_mask[4];
    GLint textures[UNIT_COUNT], samplers[UNIT_COUNT];
    GLint viewport[4], scissor[4];
    GLfloat polygon_offset[2], depth_range[2];
    bool has_stencil;     // the bound draw framebuffer has enough stencil bits for outlines
    DesktopState desktop; // zeroed on ES
} HostState;

// A 1 by 1 framebuffer with stencil bits, for reading the host's stencil reference values when its
// own framebuffer has none. Start it zeroed; it is made when first needed.
typedef struct {
    GLuint framebuffer, renderbuffer;
} StencilProbe;

void stencil_probe_free(StencilProbe *probe, const Gl *gl);

// Saves the host's state in *state, and then sets what the outline passes assume.
void host_state_take_over(HostState *state, const Gl *gl, StencilProbe *probe);
void host_state_restore(const HostState *state, const Gl *gl);

// Returns the depth format of the bound draw framebuffer, or 0 if it has no depth buffer.
GLenum host_depth_format(const Gl *gl);
// Tells whether the first colour buffer of the bound draw framebuffer is sRGB. It is for ES only.
bool host_color_is_srgb(const Gl *gl);
// Returns the true depth format of a WebGL canvas. A browser may pack a stencil buffer with the
// depth without reporting it, and a blit needs the exact format. So this tries a blit to
// GL_DEPTH24_STENCIL8, and returns `stated` if that fails. It leaves the canvas bound, and clears a
// pending GL error.
GLenum host_probe_canvas_depth(const Gl *gl, GLenum stated);
// Describes the bound draw framebuffer. Its height is taken to be the top of the viewport.
Canvas host_canvas(const Gl *gl, const HostState *state);
