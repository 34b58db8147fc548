#include "core/gpu/pass.h"

#include "core/gpu/stencil_bits.h"

static const GLenum COMPARES[] = {GL_ALWAYS,  GL_NEVER,  GL_LESS,  GL_LEQUAL,
                                  GL_GREATER, GL_GEQUAL, GL_EQUAL, GL_NOTEQUAL};
static const GLenum OPS[] = {GL_KEEP,      GL_ZERO, GL_REPLACE,   GL_INCR,
                             GL_INCR_WRAP, GL_DECR, GL_DECR_WRAP, GL_INVERT};

static void apply_ops(const Gl *gl, GLenum face, StencilOps ops) {
    gl->StencilOpSeparate(face, OPS[ops.stencil_fails], OPS[ops.depth_fails], OPS[ops.passes]);
}

static void apply_stencil(const Gl *gl, const StencilState *stencil) {
    bool used = stencil->compare != COMPARE_ALWAYS || stencil->write_mask;
    gl_switch(gl, GL_STENCIL_TEST, used);
    if (used)
        gl->StencilFunc(COMPARES[stencil->compare], stencil->reference, stencil->read_mask);
    gl->StencilMask(stencil->write_mask);
    apply_ops(gl, GL_FRONT, stencil->front);
    apply_ops(gl, GL_BACK, stencil->back);
}

static void apply_blend(const Gl *gl, Blend blend) {
    gl_switch(gl, GL_BLEND, blend != BLEND_NONE && blend != BLEND_BITWISE_OR);
    gl_switch_on_desktop(gl, GL_COLOR_LOGIC_OP, blend == BLEND_BITWISE_OR);
    if (blend == BLEND_BITWISE_OR)
        gl->LogicOp(GL_OR);
    gl->BlendEquation(GL_FUNC_ADD);
    if (blend == BLEND_STORED_ALPHA)
        gl->BlendFunc(GL_ZERO, GL_DST_ALPHA);
    else
        gl->BlendFunc(GL_ONE, blend == BLEND_ADD ? GL_ONE : GL_ONE_MINUS_SRC_ALPHA);
}

void pass_apply(const Gl *gl, const PassState *state) {
    gl_switch(gl, GL_DEPTH_TEST, state->depth_compare != COMPARE_ALWAYS || state->writes_depth);
    gl->DepthFunc(COMPARES[state->depth_compare]);
    gl->DepthMask(state->writes_depth);
    gl_switch_on_desktop(gl, GL_DEPTH_CLAMP, state->clamps_depth);
    gl_switch(gl, GL_POLYGON_OFFSET_FILL, state->pushed_back);
    gl->PolygonOffset(PUSH_BACK_SLOPE, PUSH_BACK_STEPS);
    apply_stencil(gl, &state->stencil);
    apply_blend(gl, state->blend);
    // A host's framebuffer may have further draw buffers, which must stay as they are. ES has one
    // mask for all.
    GLboolean writes_all = gl_is_es(gl) && !state->skips_color;
    gl->ColorMask(writes_all, writes_all, writes_all, writes_all);
    if (!state->skips_color && !gl_is_es(gl))
        gl->ColorMaski(0, GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
    gl->Disable(GL_CULL_FACE);
}

StencilState stencil_inside_view(uint8_t view_bit) {
    return (StencilState){.compare = view_bit ? COMPARE_EQUAL : COMPARE_ALWAYS,
                          .reference = view_bit,
                          .read_mask = view_bit};
}

void pass_clear_all(const Gl *gl, const float color[4]) {
    pass_apply(gl, &(PassState){.writes_depth = true, .stencil.write_mask = STENCIL_ALL});
    gl->ClearBufferfv(GL_COLOR, 0, color);
    gl->ClearBufferfi(GL_DEPTH_STENCIL, 0, 1, 0);
}

void pass_clear_depth(const Gl *gl) {
    pass_apply(gl, &(PassState){.writes_depth = true});
    gl->ClearBufferfv(GL_DEPTH, 0, &(GLfloat){1});
}

void pass_clear_stencil(const Gl *gl, uint8_t bits) {
    pass_apply(gl, &(PassState){.stencil.write_mask = bits});
    gl->ClearBufferiv(GL_STENCIL, 0, &(GLint){0});
}
