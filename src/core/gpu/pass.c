#include "core/gpu/pass.h"

#include "core/gpu/stencil_bits.h"

static const GLenum COMPARES[] = {GL_ALWAYS,  GL_NEVER,  GL_LESS,  GL_LEQUAL,
                                  GL_GREATER, GL_GEQUAL, GL_EQUAL, GL_NOTEQUAL};
static const GLenum OPS[] = {GL_KEEP,      GL_ZERO, GL_REPLACE,   GL_INCR,
                             GL_INCR_WRAP, GL_DECR, GL_DECR_WRAP, GL_INVERT};

static void apply_depth(GlCache *cache, const PassState *state) {
    const Gl *gl = cache->gl;
    bool is_used = state->depth_compare != COMPARE_ALWAYS || state->writes_depth;
    gl_cache_switch(cache, CACHED_DEPTH_TEST, is_used);
    if (is_used && gl_cache_changes(cache, CACHED_DEPTH_FUNCTION, state->depth_compare))
        gl->DepthFunc(COMPARES[state->depth_compare]);
    if (is_used && gl_cache_changes(cache, CACHED_DEPTH_MASK, state->writes_depth))
        gl->DepthMask(state->writes_depth);
    gl_cache_switch(cache, CACHED_DEPTH_CLAMP, state->clamps_depth);
    gl_cache_switch(cache, CACHED_POLYGON_OFFSET_FILL, state->pushed_back);
    if (state->pushed_back)
        gl->PolygonOffset(PUSH_BACK_SLOPE, PUSH_BACK_STEPS);
}

static uint32_t pack_ops(StencilOps ops) {
    return (uint32_t)(ops.stencil_fails << 8 | ops.depth_fails << 4 | ops.passes);
}

static void apply_ops(const Gl *gl, GLenum face, StencilOps ops) {
    gl->StencilOpSeparate(face, OPS[ops.stencil_fails], OPS[ops.depth_fails], OPS[ops.passes]);
}

static void apply_stencil(GlCache *cache, const StencilState *stencil) {
    const Gl *gl = cache->gl;
    bool is_used = stencil->compare != COMPARE_ALWAYS || stencil->write_mask;
    gl_cache_switch(cache, CACHED_STENCIL_TEST, is_used);
    if (!is_used)
        return;
    uint32_t function = (uint32_t)stencil->compare << 16 | (uint32_t)stencil->reference << 8 |
                        stencil->read_mask,
             front = pack_ops(stencil->front), back = pack_ops(stencil->back);
    if (gl_cache_changes(cache, CACHED_STENCIL_FUNCTION, function))
        gl->StencilFunc(COMPARES[stencil->compare], stencil->reference, stencil->read_mask);
    if (gl_cache_changes(cache, CACHED_STENCIL_MASK, stencil->write_mask))
        gl->StencilMask(stencil->write_mask);
    if (!gl_cache_changes(cache, CACHED_STENCIL_OPS, front << 16 | back))
        return;
    apply_ops(gl, front == back ? GL_FRONT_AND_BACK : GL_FRONT, stencil->front);
    if (front != back)
        apply_ops(gl, GL_BACK, stencil->back);
}

static void set_blend_function(const GlCache *cache, GLenum source, GLenum destination) {
    gl_cache_set_blending(cache, (GLenum[]){source, destination, source, destination},
                          (GLenum[]){GL_FUNC_ADD, GL_FUNC_ADD});
}

static void apply_blend(GlCache *cache, Blend blend) {
    bool blends = blend != BLEND_NONE && blend != BLEND_BITWISE_OR;
    gl_cache_switch(cache, CACHED_BLEND, blends);
    gl_cache_switch(cache, CACHED_COLOR_LOGIC_OP, blend == BLEND_BITWISE_OR);
    if (blend == BLEND_BITWISE_OR)
        cache->gl->LogicOp(GL_OR);
    if (!blends || !gl_cache_changes(cache, CACHED_BLEND_FUNCTION, blend))
        return;
    if (blend == BLEND_STORED_ALPHA)
        set_blend_function(cache, GL_ZERO, GL_DST_ALPHA);
    else
        set_blend_function(cache, GL_ONE, blend == BLEND_ADD ? GL_ONE : GL_ONE_MINUS_SRC_ALPHA);
}

// A host's framebuffer may have further draw buffers, which must stay as they are. ES has one mask
// for all.
static void apply_color_mask(GlCache *cache, bool writes) {
    const Gl *gl = cache->gl;
    if (!gl_cache_changes(cache, CACHED_COLOR_MASK, writes))
        return;
    GLboolean writes_all = gl_is_es(gl) && writes;
    gl->ColorMask(writes_all, writes_all, writes_all, writes_all);
    if (writes && !gl_is_es(gl))
        gl->ColorMaski(0, GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
}

void pass_apply(GlCache *cache, const PassState *state) {
    apply_depth(cache, state);
    apply_stencil(cache, &state->stencil);
    apply_blend(cache, state->blend);
    apply_color_mask(cache, !state->skips_color);
    gl_cache_switch(cache, CACHED_CULL_FACE, false);
}

StencilState stencil_inside_view(uint8_t view_bit) {
    return (StencilState){.compare = view_bit ? COMPARE_EQUAL : COMPARE_ALWAYS,
                          .reference = view_bit,
                          .read_mask = view_bit};
}

void pass_clear_all(GlCache *cache, const float color[4]) {
    pass_apply(cache, &(PassState){.writes_depth = true, .stencil.write_mask = STENCIL_ALL});
    cache->gl->ClearBufferfv(GL_COLOR, 0, color);
    cache->gl->ClearBufferfi(GL_DEPTH_STENCIL, 0, 1, 0);
}

void pass_clear_depth(GlCache *cache) {
    pass_apply(cache, &(PassState){.writes_depth = true});
    cache->gl->ClearBufferfv(GL_DEPTH, 0, &(GLfloat){1});
}

void pass_clear_stencil(GlCache *cache, uint8_t bits) {
    pass_apply(cache, &(PassState){.stencil.write_mask = bits});
    cache->gl->ClearBufferiv(GL_STENCIL, 0, &(GLint){0});
}
