// What a host's context has beyond OpenGL 3.3 core, and its state from there that would upset the
// outline passes: clip control, and GL_FRAMEBUFFER_SRGB, which ES has only as an extension.
#pragma once

#include "library/fixed_state.h"

typedef struct {
    void(GLAD_API_PTR *ClipControl)(GLenum, GLenum); // NULL where the driver lacks it
    IndexedGl indexed;
    bool can_switch_srgb;
    GlProfile profile;
} Gl4;

typedef struct {
    bool has_origin_on_top, has_depth_from_zero; // the host's glClipControl settings
    bool had_srgb_on;                            // the host had GL_FRAMEBUFFER_SRGB enabled
} Gl4State;

// Loads whichever of these functions the current context supports.
Gl4 gl4_load(const Gl *gl, GLADloadfunc load);
Gl4State gl4_state_read(const Gl4 *gl4, const Gl *gl);
// A zeroed state is the one that the passes assume.
void gl4_state_set(const Gl4State *state, const Gl4 *gl4, const Gl *gl);
