#include "library/gl4_state.h"

#include "core/base/array.h"

#include <string.h>

enum { CLIP_ORIGIN = 0x935C, CLIP_DEPTH_MODE, NEGATIVE_ONE_TO_ONE, ZERO_TO_ONE };

static const GLenum BLENDS[] = {GL_BLEND_SRC_RGB,   GL_BLEND_DST_RGB,      GL_BLEND_SRC_ALPHA,
                                GL_BLEND_DST_ALPHA, GL_BLEND_EQUATION_RGB, GL_BLEND_EQUATION_ALPHA};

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
        load_into(&gl4.BlendFuncSeparatei, load,
                  is_4 ? "glBlendFuncSeparatei" : "glBlendFuncSeparateiARB");
        load_into(&gl4.BlendEquationSeparatei, load,
                  is_4 ? "glBlendEquationSeparatei" : "glBlendEquationSeparateiARB");
    }
    if (has_version(gl, 4, 1) || has_extension(gl, "GL_ARB_viewport_array")) {
        load_into(&gl4.ViewportIndexedfv, load, "glViewportIndexedfv");
        load_into(&gl4.ScissorIndexedv, load, "glScissorIndexedv");
        load_into(&gl4.DepthRangeIndexed, load, "glDepthRangeIndexed");
        load_into(&gl4.GetFloati_v, load, "glGetFloati_v");
        load_into(&gl4.GetDoublei_v, load, "glGetDoublei_v");
    }
    return gl4;
}

void gl4_state_take_over(Gl4State *state, const Gl4 *gl4, const Gl *gl) {
    GLint origin = 0, depths = 0;
    if (gl4->ClipControl) {
        gl->GetIntegerv(CLIP_ORIGIN, &origin);
        gl->GetIntegerv(CLIP_DEPTH_MODE, &depths);
        gl4->ClipControl(GL_LOWER_LEFT, NEGATIVE_ONE_TO_ONE);
    }
    state->had_srgb_on = gl4->can_switch_srgb && gl->IsEnabled(GL_FRAMEBUFFER_SRGB);
    if (gl4->can_switch_srgb)
        gl->Disable(GL_FRAMEBUFFER_SRGB);
    state->has_origin_on_top = origin == GL_UPPER_LEFT;
    state->has_depth_from_zero = depths == ZERO_TO_ONE;
    for (GLuint i = 0; gl4->BlendFuncSeparatei && i < GL4_BLENDS; i++)
        for (size_t j = 0; j < COUNT_OF(BLENDS); j++)
            gl->GetIntegeri_v(BLENDS[j], i, &state->blends[i][j]);
    for (GLuint i = 0; gl4->ViewportIndexedfv && i < GL4_VIEWPORTS; i++) {
        gl4->GetFloati_v(GL_VIEWPORT, i, state->viewports[i].rect);
        gl->GetIntegeri_v(GL_SCISSOR_BOX, i, state->viewports[i].scissor);
        gl4->GetDoublei_v(GL_DEPTH_RANGE, i, state->viewports[i].depths);
        state->viewports[i].scissor_test = gl->IsEnabledi(GL_SCISSOR_TEST, i);
    }
}

void gl4_state_restore(const Gl4State *state, const Gl4 *gl4, const Gl *gl) {
    if (gl4->can_switch_srgb)
        gl_switch(gl, GL_FRAMEBUFFER_SRGB, state->had_srgb_on);
    if (gl4->ClipControl)
        gl4->ClipControl(state->has_origin_on_top ? GL_UPPER_LEFT : GL_LOWER_LEFT,
                         state->has_depth_from_zero ? ZERO_TO_ONE : NEGATIVE_ONE_TO_ONE);
    for (GLuint i = 0; gl4->BlendFuncSeparatei && i < GL4_BLENDS; i++) {
        const GLint *blend = state->blends[i];
        gl4->BlendFuncSeparatei(i, (GLenum)blend[0], (GLenum)blend[1], (GLenum)blend[2],
                                (GLenum)blend[3]);
        gl4->BlendEquationSeparatei(i, (GLenum)blend[4], (GLenum)blend[5]);
    }
    for (GLuint i = 0; gl4->ViewportIndexedfv && i < GL4_VIEWPORTS; i++) {
        gl4->ViewportIndexedfv(i, state->viewports[i].rect);
        gl4->ScissorIndexedv(i, state->viewports[i].scissor);
        gl4->DepthRangeIndexed(i, state->viewports[i].depths[0], state->viewports[i].depths[1]);
        (state->viewports[i].scissor_test ? gl->Enablei : gl->Disablei)(GL_SCISSOR_TEST, i);
    }
}
