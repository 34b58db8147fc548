// Saves and restores the part of a host's state that desktop OpenGL 3.3 has and ES 3.0 lacks.
#pragma once

#include "core/gpu/gl.h"

#include <stdbool.h>

enum { DESKTOP_DRAW_BUFFERS = 8, DESKTOP_SWITCHES = 24 };

typedef struct {
    GLboolean switches[DESKTOP_SWITCHES]; // glIsEnabled for each desktop-only capability
    GLboolean blends[DESKTOP_DRAW_BUFFERS], color_masks[DESKTOP_DRAW_BUFFERS][4];
    GLint polygon_mode[2], sample_mask, logic_op, swaps_bytes;
    GLfloat point_size;
    GLdouble depth_range[2];
    bool is_compatibility;
} DesktopState;

// Saves the host's state, and then sets what the outline passes assume.
void desktop_state_take_over(DesktopState *state, const Gl *gl);
void desktop_state_restore(const DesktopState *state, const Gl *gl);
