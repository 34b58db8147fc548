#include "library/host_state.h"

#include "core/base/array.h"
#include "core/base/assertion.h"

#include <string.h>

// The values that passes set, each with its initial value. Only rings set the last RING_VALUES.
enum { RING_VALUES = 7 };
static const struct {
    GLenum name;
    GLuint initial;
} HOST_STATE[] = {{GL_CURRENT_PROGRAM, 0},
                  {GL_VERTEX_ARRAY_BINDING, 0},
                  {GL_ARRAY_BUFFER_BINDING, 0},
                  {GL_READ_FRAMEBUFFER_BINDING, 0},
                  {GL_RENDERBUFFER_BINDING, 0},
                  {GL_ACTIVE_TEXTURE, GL_TEXTURE0},
                  {GL_FRONT_FACE, GL_CCW},
                  {GL_DEPTH_FUNC, GL_LESS},
                  {GL_STENCIL_FUNC, GL_ALWAYS},
                  {GL_STENCIL_REF, 0},
                  {GL_STENCIL_VALUE_MASK, UINT32_MAX},
                  {GL_STENCIL_WRITEMASK, UINT32_MAX},
                  {GL_STENCIL_FAIL, GL_KEEP},
                  {GL_STENCIL_PASS_DEPTH_FAIL, GL_KEEP},
                  {GL_STENCIL_PASS_DEPTH_PASS, GL_KEEP},
                  {GL_STENCIL_BACK_FUNC, GL_ALWAYS},
                  {GL_STENCIL_BACK_REF, 0},
                  {GL_STENCIL_BACK_VALUE_MASK, UINT32_MAX},
                  {GL_STENCIL_BACK_WRITEMASK, UINT32_MAX},
                  {GL_STENCIL_BACK_FAIL, GL_KEEP},
                  {GL_STENCIL_BACK_PASS_DEPTH_FAIL, GL_KEEP},
                  {GL_STENCIL_BACK_PASS_DEPTH_PASS, GL_KEEP},
                  {GL_DEPTH_WRITEMASK, GL_TRUE},
                  {GL_BLEND_SRC_RGB, GL_ONE},
                  {GL_BLEND_DST_RGB, GL_ZERO},
                  {GL_BLEND_SRC_ALPHA, GL_ONE},
                  {GL_BLEND_DST_ALPHA, GL_ZERO},
                  {GL_BLEND_EQUATION_RGB, GL_FUNC_ADD},
                  {GL_BLEND_EQUATION_ALPHA, GL_FUNC_ADD}};

_Static_assert(COUNT_OF(HOST_STATE) <= HOST_VALUES, "room for all");

// `name` must be in HOST_STATE.
static size_t index_of_value(GLenum name) {
    size_t i = 0;
    while (HOST_STATE[i].name != name) {
        i++;
        ASSERT(i < COUNT_OF(HOST_STATE));
    }
    return i;
}

static GLuint saved(const HostState *state, GLenum name) {
    return (GLuint)state->values[index_of_value(name)];
}

static bool uses_unit(const HostState *state, TextureUnit unit) {
    return state->scope.texture_units >> unit & 1;
}

static GLenum binding_name(TextureUnit unit) {
    if (unit_target(unit) == GL_TEXTURE_2D_ARRAY)
        return GL_TEXTURE_BINDING_2D_ARRAY;
    return unit_target(unit) == GL_TEXTURE_2D ? GL_TEXTURE_BINDING_2D
                                              : GL_TEXTURE_BINDING_2D_MULTISAMPLE;
}

HostState host_state_initial(const HostTarget *target, DrawScope scope, GlProfile profile) {
    Rect viewport = host_viewport(target);
    HostState state = {
        .target = *target,
        .scope = scope,
        .scissor = {viewport.left, viewport.top, rect_width(viewport), rect_height(viewport)},
        .sample_mask = -1,
        .point_size = 1,
        .fixed = fixed_state_initial(profile)};
    for (size_t i = 0; i < COUNT_OF(HOST_STATE); i++)
        state.values[i] = HOST_STATE[i].initial;
    state.values[index_of_value(GL_READ_FRAMEBUFFER_BINDING)] = target->canvas.framebuffer;
    memset(state.color_masks, GL_TRUE, sizeof state.color_masks);
    return state;
}

// In 64 bits, since a mask of all ones is clamped when it is read as an int.
static void save_value(HostState *state, const Gl *gl, GLenum name) {
    gl->GetInteger64v(name, &state->values[index_of_value(name)]);
}

// A stencil reference value reads back clamped to the bound framebuffer's stencil bits, and so as 0
// if there are none. This reads them again with the probe bound.
static void save_stencil_references(HostState *state, const Gl *gl, StencilProbe *probe) {
    if (!probe->framebuffer) {
        gl->GenRenderbuffers(1, &probe->renderbuffer);
        gl->BindRenderbuffer(GL_RENDERBUFFER, probe->renderbuffer);
        gl->RenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH24_STENCIL8, 1, 1);
        gl->GenFramebuffers(1, &probe->framebuffer);
        gl->BindFramebuffer(GL_DRAW_FRAMEBUFFER, probe->framebuffer);
        gl->FramebufferRenderbuffer(GL_DRAW_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT,
                                    GL_RENDERBUFFER, probe->renderbuffer);
    }
    gl->BindFramebuffer(GL_DRAW_FRAMEBUFFER, probe->framebuffer);
    gl->CheckFramebufferStatus(GL_DRAW_FRAMEBUFFER); // makes the driver count its bits
    save_value(state, gl, GL_STENCIL_REF);
    save_value(state, gl, GL_STENCIL_BACK_REF);
    gl->BindFramebuffer(GL_DRAW_FRAMEBUFFER, state->target.canvas.framebuffer);
}

void stencil_probe_free(StencilProbe *probe, const Gl *gl) {
    gl->DeleteFramebuffers(1, &probe->framebuffer);
    gl->DeleteRenderbuffers(1, &probe->renderbuffer);
}

static void save_textures(HostState *state, const Gl *gl) {
    for (TextureUnit unit = 0; unit < UNIT_COUNT; unit++) {
        if (!uses_unit(state, unit))
            continue;
        gl->ActiveTexture(GL_TEXTURE0 + unit);
        gl->GetIntegerv(binding_name(unit), &state->textures[unit]);
        gl->GetIntegerv(GL_SAMPLER_BINDING, &state->samplers[unit]);
    }
}

void host_state_save(HostState *state, GlCache *cache, StencilProbe *probe) {
    const Gl *gl = cache->gl;
    state->is_saved = true;
    for (size_t i = 0; i < COUNT_OF(HOST_STATE) - (state->scope.draws_rings ? 0 : RING_VALUES); i++)
        save_value(state, gl, HOST_STATE[i].name);
    if (!state->target.has_stencil)
        save_stencil_references(state, gl, probe);
    for (Cached which = 0; which < CACHED_SWITCHES; which++) {
        GLenum capability = gl_cache_capability(cache, which);
        state->switches[which] = capability && gl->IsEnabled(capability);
        gl_cache_changes(cache, which, state->switches[which]);
    }
    save_textures(state, gl);
    gl->GetIntegerv(GL_SCISSOR_BOX, state->scissor);
    if (gl_is_es(gl))
        gl->GetBooleanv(GL_COLOR_WRITEMASK, state->color_masks[0]);
    for (GLuint i = 0; !gl_is_es(gl) && i < COUNT_OF(state->color_masks); i++)
        gl->GetBooleani_v(GL_COLOR_WRITEMASK, i, state->color_masks[i]);
    if (state->scope.draws_rings && !gl_is_es(gl))
        gl->GetFloatv(GL_POINT_SIZE, &state->point_size);
    if (uses_unit(state, UNIT_SAMPLES))
        gl->GetIntegeri_v(GL_SAMPLE_MASK_VALUE, 0, &state->sample_mask);
    fixed_state_save(&state->fixed, gl);
}

void host_state_take_over(const HostState *state, const GlCache *cache) {
    fixed_state_take_over(&state->fixed, state->is_saved, cache);
    for (TextureUnit unit = 0; unit < UNIT_COUNT; unit++)
        if (uses_unit(state, unit) && (!state->is_saved || state->samplers[unit]))
            cache->gl->BindSampler(unit, 0);
}

static void restore_stencil(const HostState *state, const Gl *gl) {
    gl->StencilFuncSeparate(GL_FRONT, saved(state, GL_STENCIL_FUNC),
                            (GLint)saved(state, GL_STENCIL_REF),
                            saved(state, GL_STENCIL_VALUE_MASK));
    gl->StencilFuncSeparate(GL_BACK, saved(state, GL_STENCIL_BACK_FUNC),
                            (GLint)saved(state, GL_STENCIL_BACK_REF),
                            saved(state, GL_STENCIL_BACK_VALUE_MASK));
    gl->StencilMaskSeparate(GL_FRONT, saved(state, GL_STENCIL_WRITEMASK));
    gl->StencilMaskSeparate(GL_BACK, saved(state, GL_STENCIL_BACK_WRITEMASK));
    gl->StencilOpSeparate(GL_FRONT, saved(state, GL_STENCIL_FAIL),
                          saved(state, GL_STENCIL_PASS_DEPTH_FAIL),
                          saved(state, GL_STENCIL_PASS_DEPTH_PASS));
    gl->StencilOpSeparate(GL_BACK, saved(state, GL_STENCIL_BACK_FAIL),
                          saved(state, GL_STENCIL_BACK_PASS_DEPTH_FAIL),
                          saved(state, GL_STENCIL_BACK_PASS_DEPTH_PASS));
}

static void restore_bindings(const HostState *state, const Gl *gl) {
    for (TextureUnit unit = 0; unit < UNIT_COUNT; unit++) {
        if (uses_unit(state, unit) && state->is_saved)
            gl_bind_texture(gl, unit, (GLuint)state->textures[unit]);
        // A host's depth texture is read through a sampler of the outliner's.
        if (uses_unit(state, unit) && (state->samplers[unit] || unit == UNIT_SCENE_DEPTH))
            gl->BindSampler(unit, (GLuint)state->samplers[unit]);
    }
    gl->ActiveTexture(saved(state, GL_ACTIVE_TEXTURE));
    // A program that was deleted while in use is gone by now.
    GLuint program = saved(state, GL_CURRENT_PROGRAM);
    gl->UseProgram(program && gl->IsProgram(program) ? program : 0);
    gl->BindVertexArray(saved(state, GL_VERTEX_ARRAY_BINDING));
    gl->BindBuffer(GL_ARRAY_BUFFER, saved(state, GL_ARRAY_BUFFER_BINDING));
    gl->BindFramebuffer(GL_DRAW_FRAMEBUFFER, state->target.canvas.framebuffer);
    gl->BindFramebuffer(GL_READ_FRAMEBUFFER, saved(state, GL_READ_FRAMEBUFFER_BINDING));
    gl->BindRenderbuffer(GL_RENDERBUFFER, saved(state, GL_RENDERBUFFER_BINDING));
}

static void restore_color_masks(const HostState *state, const Gl *gl) {
    const GLboolean *first = state->color_masks[0];
    gl->ColorMask(first[0], first[1], first[2], first[3]);
    for (GLuint i = 1; !gl_is_es(gl) && i < COUNT_OF(state->color_masks); i++) {
        const GLboolean *mask = state->color_masks[i];
        if (memcmp(mask, first, sizeof state->color_masks[i]) != 0)
            gl->ColorMaski(i, mask[0], mask[1], mask[2], mask[3]);
    }
}

static void restore_ring_state(const HostState *state, const GlCache *cache) {
    const Gl *gl = cache->gl;
    const GLenum factors[4] = {saved(state, GL_BLEND_SRC_RGB), saved(state, GL_BLEND_DST_RGB),
                               saved(state, GL_BLEND_SRC_ALPHA), saved(state, GL_BLEND_DST_ALPHA)},
                 equations[2] = {saved(state, GL_BLEND_EQUATION_RGB),
                                 saved(state, GL_BLEND_EQUATION_ALPHA)};
    gl_cache_set_blending(cache, factors, equations);
    gl->DepthMask((GLboolean)saved(state, GL_DEPTH_WRITEMASK));
    if (!gl_is_es(gl))
        gl->PointSize(state->point_size);
    if (uses_unit(state, UNIT_SAMPLES))
        gl->SampleMaski(0, (GLbitfield)state->sample_mask);
}

void host_state_restore(const HostState *state, GlCache *cache) {
    const Gl *gl = cache->gl;
    const GLint *scissor = state->scissor;
    restore_bindings(state, gl);
    restore_stencil(state, gl);
    restore_color_masks(state, gl);
    if (state->scope.draws_rings || !state->is_saved)
        restore_ring_state(state, cache);
    gl->DepthFunc(saved(state, GL_DEPTH_FUNC));
    gl->FrontFace(saved(state, GL_FRONT_FACE));
    // Only an indexed viewport can hold fractions.
    if (cache->indexed.ViewportIndexedfv)
        cache->indexed.ViewportIndexedfv(0, state->target.viewport);
    else
        gl_cache_viewport(cache, host_viewport(&state->target));
    if (cache->indexed.ScissorIndexedv)
        cache->indexed.ScissorIndexedv(0, scissor);
    else
        gl->Scissor(scissor[0], scissor[1], scissor[2], scissor[3]);
    for (Cached which = 0; which < CACHED_SWITCHES; which++)
        gl_cache_switch(cache, which, state->switches[which]);
    fixed_state_restore(&state->fixed, cache);
}
