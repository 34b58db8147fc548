#include "core/gpu/gl_cache.h"

#include "core/base/assertion.h"

#include <string.h>

bool gl_cache_changes(GlCache *cache, Cached which, uint32_t value) {
    bool is_same = cache->known >> which & 1 && cache->values[which] == value;
    cache->known |= 1u << which;
    cache->values[which] = value;
    return !is_same;
}

GLenum gl_cache_capability(const GlCache *cache, Cached which) {
    static const GLenum capabilities[CACHED_SWITCHES] = {
        GL_BLEND,        GL_CULL_FACE,      GL_DEPTH_TEST,  GL_POLYGON_OFFSET_FILL, GL_SCISSOR_TEST,
        GL_STENCIL_TEST, GL_COLOR_LOGIC_OP, GL_DEPTH_CLAMP, GL_PROGRAM_POINT_SIZE};
    ASSERT(which < CACHED_SWITCHES);
    return which >= CACHED_COLOR_LOGIC_OP && gl_is_es(cache->gl) ? 0 : capabilities[which];
}

void gl_cache_switch(GlCache *cache, Cached which, bool on) {
    const Gl *gl = cache->gl;
    GLenum capability = gl_cache_capability(cache, which);
    if (!capability || !gl_cache_changes(cache, which, on))
        return;
    bool is_indexed = (which == CACHED_BLEND && !gl_is_es(gl)) ||
                      (which == CACHED_SCISSOR_TEST && cache->indexed.ScissorIndexedv);
    if (is_indexed)
        (on ? gl->Enablei : gl->Disablei)(capability, 0);
    else
        gl_switch(gl, capability, on);
}

void gl_cache_front_face(GlCache *cache, bool is_clockwise) {
    if (gl_cache_changes(cache, CACHED_FRONT_FACE, is_clockwise))
        cache->gl->FrontFace(is_clockwise ? GL_CW : GL_CCW);
}

void gl_cache_set_blending(const GlCache *cache, const GLenum factors[4],
                           const GLenum equations[2]) {
    if (cache->indexed.BlendFuncSeparatei) {
        cache->indexed.BlendFuncSeparatei(0, factors[0], factors[1], factors[2], factors[3]);
        cache->indexed.BlendEquationSeparatei(0, equations[0], equations[1]);
    } else {
        cache->gl->BlendFuncSeparate(factors[0], factors[1], factors[2], factors[3]);
        cache->gl->BlendEquationSeparate(equations[0], equations[1]);
    }
}

static bool changes_rect(Rect *stored, bool *is_known, Rect rect) {
    bool is_same = *is_known && memcmp(stored, &rect, sizeof rect) == 0;
    *is_known = true;
    *stored = rect;
    return !is_same;
}

void gl_cache_viewport(GlCache *cache, Rect rect) {
    if (!changes_rect(&cache->viewport, &cache->knows_viewport, rect))
        return;
    if (cache->indexed.ViewportIndexedfv)
        cache->indexed.ViewportIndexedfv(0, (GLfloat[]){(float)rect.left, (float)rect.top,
                                                        (float)rect_width(rect),
                                                        (float)rect_height(rect)});
    else
        cache->gl->Viewport(rect.left, rect.top, rect_width(rect), rect_height(rect));
}

void gl_cache_scissor(GlCache *cache, Rect rect) {
    gl_cache_switch(cache, CACHED_SCISSOR_TEST, true);
    if (!changes_rect(&cache->scissor, &cache->knows_scissor, rect))
        return;
    if (cache->indexed.ScissorIndexedv)
        cache->indexed.ScissorIndexedv(
            0, (GLint[]){rect.left, rect.top, rect_width(rect), rect_height(rect)});
    else
        cache->gl->Scissor(rect.left, rect.top, rect_width(rect), rect_height(rect));
}
