// The host's OpenGL state: saved, set to what the outline passes assume, and put back.
#pragma once

#include "core/gpu/canvas.h"

enum { HOST_DRAW_BUFFERS = 8, HOST_SWITCHES = 32, HOST_VALUES = 48 };

typedef struct {
    GLint64 values[HOST_VALUES];
    GLboolean switches[HOST_SWITCHES];
    GLboolean blends[HOST_DRAW_BUFFERS], color_masks[HOST_DRAW_BUFFERS][4];
    GLint textures[UNIT_COUNT], samplers[UNIT_COUNT];
    GLint viewport[4], scissor[4], polygon_mode[2], sample_mask;
    GLfloat polygon_offset[2], point_size;
    GLdouble depth_range[2];
    bool is_compatibility, has_stencil;
} HostState;

void host_state_take_over(HostState *state, const Gl *gl);
void host_state_restore(const HostState *state, const Gl *gl);

// Whether the host had that switch on.
bool host_state_had(const HostState *state, GLenum name);
// Of the bound draw framebuffer; 0 without depth.
GLenum host_depth_format(const Gl *gl);
// The bound draw framebuffer, as high as the top of the viewport.
Canvas host_canvas(const Gl *gl, const HostState *state);
