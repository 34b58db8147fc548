// The host's OpenGL state: saved, set to what the outline passes assume, and put back.
#pragma once

#include "core/gpu/canvas.h"
#include "library/desktop_state.h"

enum { HOST_SWITCHES = 16, HOST_VALUES = 48 };

typedef struct {
    GLint64 values[HOST_VALUES];
    GLboolean switches[HOST_SWITCHES];
    GLboolean color_mask[4];
    GLint textures[UNIT_COUNT], samplers[UNIT_COUNT];
    GLint viewport[4], scissor[4];
    GLfloat polygon_offset[2], depth_range[2];
    bool has_stencil;
    DesktopState desktop; // zeroed on ES
} HostState;

// A framebuffer with stencil bits. Zeroed, it is made when first needed.
typedef struct {
    GLuint framebuffer, renderbuffer;
} StencilProbe;

void stencil_probe_free(StencilProbe *probe, const Gl *gl);

void host_state_take_over(HostState *state, const Gl *gl, StencilProbe *probe);
void host_state_restore(const HostState *state, const Gl *gl);

// Of the bound draw framebuffer; 0 without depth.
GLenum host_depth_format(const Gl *gl);
// Tells whether the first colour buffer of the bound draw framebuffer is sRGB. It is for ES only.
bool host_color_is_srgb(const Gl *gl);
// A browser may keep a stencil beside its canvas's depth and deny it, and a copy must have the very
// format. This tries that one, and leaves the canvas bound. It takes any error that is waiting.
GLenum host_probe_canvas_depth(const Gl *gl, GLenum stated);
// The bound draw framebuffer, as high as the top of the viewport.
Canvas host_canvas(const Gl *gl, const HostState *state);
