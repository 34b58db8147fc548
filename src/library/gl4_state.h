// Saves and restores the host's state from OpenGL versions after 3.3: clip control, which would
// upset the outline passes, and indexed blending and viewports, which 3.3's calls would overwrite.
// GL_FRAMEBUFFER_SRGB is here too, because ES has it only as an extension.
#pragma once

#include "core/gpu/gl.h"

#include <stdbool.h>

enum { GL4_BLENDS = 8, GL4_VIEWPORTS = 16 };

// Entry points from after 3.3. Each group is NULL where the driver lacks it.
typedef struct {
    void(GLAD_API_PTR *ClipControl)(GLenum, GLenum);

    void(GLAD_API_PTR *BlendFuncSeparatei)(GLuint, GLenum, GLenum, GLenum, GLenum);
    void(GLAD_API_PTR *BlendEquationSeparatei)(GLuint, GLenum, GLenum);

    void(GLAD_API_PTR *ViewportIndexedfv)(GLuint, const GLfloat *);
    void(GLAD_API_PTR *ScissorIndexedv)(GLuint, const GLint *);
    void(GLAD_API_PTR *DepthRangeIndexed)(GLuint, GLdouble, GLdouble);
    void(GLAD_API_PTR *GetFloati_v)(GLenum, GLuint, GLfloat *);
    void(GLAD_API_PTR *GetDoublei_v)(GLenum, GLuint, GLdouble *);

    bool can_switch_srgb;
} Gl4;

typedef struct {
    bool has_origin_on_top, has_depth_from_zero; // the host's glClipControl settings
    bool had_srgb_on;                            // The host had GL_FRAMEBUFFER_SRGB enabled.
    GLint blends[GL4_BLENDS][6];
    struct {
        GLfloat rect[4];
        GLint scissor[4];
        GLdouble depths[2];
        bool scissor_test;
    } viewports[GL4_VIEWPORTS];
} Gl4State;

// Loads whichever of these functions the current context supports.
Gl4 gl4_load(const Gl *gl, GLADloadfunc load);
// Saves the host's state, sets the default clip control, and switches sRGB encoding off where that
// can be done. Call it before host_state_take_over.
void gl4_state_take_over(Gl4State *state, const Gl4 *gl4, const Gl *gl);
// Puts the saved state back. Call it after host_state_restore.
void gl4_state_restore(const Gl4State *state, const Gl4 *gl4, const Gl *gl);
