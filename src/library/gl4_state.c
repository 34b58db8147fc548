#include "library/gl4_state.h"

#include <string.h>

enum { CLIP_ORIGIN = 0x935C, CLIP_DEPTH_MODE, NEGATIVE_ONE_TO_ONE, ZERO_TO_ONE };

static bool has_version(const Gl *gl, int wanted_major, int wanted_minor) {
    GLint major = 0, minor = 0;
    gl->GetIntegerv(GL_MAJOR_VERSION, &major);
    gl->GetIntegerv(GL_MINOR_VERSION, &minor);
    return major > wanted_major || (major == wanted_major && minor >= wanted_minor);
}

static bool has_extension(const Gl *gl, const char *name) {
    GLint count = 0;
    gl->GetIntegerv(GL_NUM_EXTENSIONS, &count);
    for (GLint i = 0; i < count; i++)
        if (strcmp((const char *)gl->GetStringi(GL_EXTENSIONS, (GLuint)i), name) == 0)
            return true;
    return false;
}

// Function pointers of all types are alike wherever OpenGL runs.
static void load_into(void *pointer, GLADloadfunc load, const char *name) {
    GLADapiproc function = load(name);
    memcpy(pointer, &function, sizeof function);
}

// A loader may give a pointer for any name, so the version and the extensions decide.
Gl4 gl4_load(const Gl *gl, GLADloadfunc load) {
    Gl4 gl4 = {.can_switch_srgb = !gl_is_es(gl) || has_extension(gl, "GL_EXT_sRGB_write_control")};
    if (has_version(gl, 4, 5) || has_extension(gl, "GL_ARB_clip_control"))
        load_into(&gl4.ClipControl, load, "glClipControl");
    else if (has_extension(gl, "GL_EXT_clip_control"))
        load_into(&gl4.ClipControl, load, "glClipControlEXT");
    bool is_4 = has_version(gl, 4, 0);
    if (is_4 || has_extension(gl, "GL_ARB_draw_buffers_blend")) {
        load_into(&gl4.indexed.BlendFuncSeparatei, load,
                  is_4 ? "glBlendFuncSeparatei" : "glBlendFuncSeparateiARB");
        load_into(&gl4.indexed.BlendEquationSeparatei, load,
                  is_4 ? "glBlendEquationSeparatei" : "glBlendEquationSeparateiARB");
    }
    if (has_version(gl, 4, 1) || has_extension(gl, "GL_ARB_viewport_array")) {
        load_into(&gl4.indexed.ViewportIndexedfv, load, "glViewportIndexedfv");
        load_into(&gl4.indexed.ScissorIndexedv, load, "glScissorIndexedv");
        load_into(&gl4.indexed.DepthRangeIndexed, load, "glDepthRangeIndexed");
    }
    GLint profile = 0;
    if (!gl_is_es(gl))
        gl->GetIntegerv(GL_CONTEXT_PROFILE_MASK, &profile);
    gl4.profile = (GlProfile){profile & GL_CONTEXT_COMPATIBILITY_PROFILE_BIT,
                              gl_is_es(gl) && has_version(gl, 3, 1)};
    return gl4;
}

Gl4State gl4_state_read(const Gl4 *gl4, const Gl *gl) {
    GLint origin = 0, depths = 0;
    if (gl4->ClipControl) {
        gl->GetIntegerv(CLIP_ORIGIN, &origin);
        gl->GetIntegerv(CLIP_DEPTH_MODE, &depths);
    }
    return (Gl4State){.has_origin_on_top = origin == GL_UPPER_LEFT,
                      .has_depth_from_zero = depths == ZERO_TO_ONE,
                      .had_srgb_on = gl4->can_switch_srgb && gl->IsEnabled(GL_FRAMEBUFFER_SRGB)};
}

void gl4_state_set(const Gl4State *state, const Gl4 *gl4, const Gl *gl) {
    if (gl4->can_switch_srgb)
        gl_switch(gl, GL_FRAMEBUFFER_SRGB, state->had_srgb_on);
    if (gl4->ClipControl)
        gl4->ClipControl(state->has_origin_on_top ? GL_UPPER_LEFT : GL_LOWER_LEFT,
                         state->has_depth_from_zero ? ZERO_TO_ONE : NEGATIVE_ONE_TO_ONE);
}
