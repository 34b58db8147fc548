#include "library/host_state.h"

#include "core/base/assertion.h"
#include "core/gpu/stencil_bits.h"

// Capabilities that are saved and then disabled. The passes enable those that they need.
static const GLenum SWITCHES[] = {GL_BLEND,
                                  GL_DEPTH_TEST,
                                  GL_STENCIL_TEST,
                                  GL_SCISSOR_TEST,
                                  GL_CULL_FACE,
                                  GL_POLYGON_OFFSET_FILL,
                                  GL_SAMPLE_ALPHA_TO_COVERAGE,
                                  GL_SAMPLE_COVERAGE,
                                  GL_DITHER,
                                  GL_RASTERIZER_DISCARD};

static const GLenum VALUES[] = {GL_CURRENT_PROGRAM,
                                GL_VERTEX_ARRAY_BINDING,
                                GL_ARRAY_BUFFER_BINDING,
                                GL_PIXEL_UNPACK_BUFFER_BINDING,
                                GL_DRAW_FRAMEBUFFER_BINDING,
                                GL_READ_FRAMEBUFFER_BINDING,
                                GL_RENDERBUFFER_BINDING,
                                GL_ACTIVE_TEXTURE,
                                GL_DEPTH_FUNC,
                                GL_DEPTH_WRITEMASK,
                                GL_CULL_FACE_MODE,
                                GL_FRONT_FACE,
                                GL_BLEND_SRC_RGB,
                                GL_BLEND_DST_RGB,
                                GL_BLEND_SRC_ALPHA,
                                GL_BLEND_DST_ALPHA,
                                GL_BLEND_EQUATION_RGB,
                                GL_BLEND_EQUATION_ALPHA,
                                GL_STENCIL_FUNC,
                                GL_STENCIL_REF,
                                GL_STENCIL_VALUE_MASK,
                                GL_STENCIL_WRITEMASK,
                                GL_STENCIL_FAIL,
                                GL_STENCIL_PASS_DEPTH_FAIL,
                                GL_STENCIL_PASS_DEPTH_PASS,
                                GL_STENCIL_BACK_FUNC,
                                GL_STENCIL_BACK_REF,
                                GL_STENCIL_BACK_VALUE_MASK,
                                GL_STENCIL_BACK_WRITEMASK,
                                GL_STENCIL_BACK_FAIL,
                                GL_STENCIL_BACK_PASS_DEPTH_FAIL,
                                GL_STENCIL_BACK_PASS_DEPTH_PASS,
                                GL_UNPACK_ALIGNMENT,
                                GL_UNPACK_ROW_LENGTH,
                                GL_UNPACK_SKIP_ROWS,
                                GL_UNPACK_SKIP_PIXELS,
                                GL_UNPACK_SKIP_IMAGES,
                                GL_UNPACK_IMAGE_HEIGHT};

static const GLenum UNPACKING[] = {GL_UNPACK_ALIGNMENT,   GL_UNPACK_ROW_LENGTH,
                                   GL_UNPACK_SKIP_ROWS,   GL_UNPACK_SKIP_PIXELS,
                                   GL_UNPACK_SKIP_IMAGES, GL_UNPACK_IMAGE_HEIGHT};

_Static_assert(COUNT_OF(SWITCHES) <= HOST_SWITCHES && COUNT_OF(VALUES) <= HOST_VALUES,
               "room for all");

// Returns the saved value of `name`, which must be in VALUES.
static GLuint saved(const HostState *state, GLenum name) {
    size_t i = 0;
    while (VALUES[i] != name) {
        i++;
        ASSERT(i < COUNT_OF(VALUES));
    }
    return (GLuint)state->values[i];
}

static GLenum binding_name(TextureUnit unit) {
    if (unit_target(unit) == GL_TEXTURE_2D_ARRAY)
        return GL_TEXTURE_BINDING_2D_ARRAY;
    return unit_target(unit) == GL_TEXTURE_2D ? GL_TEXTURE_BINDING_2D
                                              : GL_TEXTURE_BINDING_2D_MULTISAMPLE;
}

// Returns a property of the bound draw framebuffer's GL_DEPTH or GL_STENCIL buffer, or 0 if it has
// no such buffer. The default framebuffer and framebuffer objects name their buffers differently.
static GLint attachment_property(const Gl *gl, GLuint framebuffer, GLenum buffer, GLenum property) {
    if (framebuffer)
        buffer = buffer == GL_DEPTH ? GL_DEPTH_ATTACHMENT : GL_STENCIL_ATTACHMENT;
    GLint value = GL_NONE;
    gl->GetFramebufferAttachmentParameteriv(GL_DRAW_FRAMEBUFFER, buffer,
                                            GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, &value);
    if (value != GL_NONE)
        gl->GetFramebufferAttachmentParameteriv(GL_DRAW_FRAMEBUFFER, buffer, property, &value);
    return value;
}

static void save(HostState *state, const Gl *gl) {
    *state = (HostState){0};
    // In 64 bits, since a mask of all ones is clamped when it is read as an int.
    for (size_t i = 0; i < COUNT_OF(VALUES); i++)
        gl->GetInteger64v(VALUES[i], &state->values[i]);
    for (size_t i = 0; i < COUNT_OF(SWITCHES); i++)
        state->switches[i] = gl->IsEnabled(SWITCHES[i]);
    for (TextureUnit unit = 0; unit < UNIT_COUNT; unit++) {
        gl->ActiveTexture(GL_TEXTURE0 + unit);
        if (unit != UNIT_SAMPLES || !gl_is_es(gl))
            gl->GetIntegerv(binding_name(unit), &state->textures[unit]);
        gl->GetIntegerv(GL_SAMPLER_BINDING, &state->samplers[unit]);
    }
    state->has_stencil =
        attachment_property(gl, saved(state, GL_DRAW_FRAMEBUFFER_BINDING), GL_STENCIL,
                            GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE) >= STENCIL_BITS;
    gl->GetIntegerv(GL_VIEWPORT, state->viewport);
    gl->GetIntegerv(GL_SCISSOR_BOX, state->scissor);
    gl->GetBooleanv(GL_COLOR_WRITEMASK, state->color_mask);
    gl->GetFloatv(GL_POLYGON_OFFSET_FACTOR, &state->polygon_offset[0]);
    gl->GetFloatv(GL_POLYGON_OFFSET_UNITS, &state->polygon_offset[1]);
    gl->GetFloatv(GL_DEPTH_RANGE, state->depth_range);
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
    for (size_t i = 0; i < COUNT_OF(VALUES); i++)
        if (VALUES[i] == GL_STENCIL_REF || VALUES[i] == GL_STENCIL_BACK_REF)
            gl->GetInteger64v(VALUES[i], &state->values[i]);
    gl->BindFramebuffer(GL_DRAW_FRAMEBUFFER, saved(state, GL_DRAW_FRAMEBUFFER_BINDING));
}

void stencil_probe_free(StencilProbe *probe, const Gl *gl) {
    gl->DeleteFramebuffers(1, &probe->framebuffer);
    gl->DeleteRenderbuffers(1, &probe->renderbuffer);
}

void host_state_take_over(HostState *state, const Gl *gl, StencilProbe *probe) {
    save(state, gl);
    if (!state->has_stencil)
        save_stencil_references(state, gl, probe);
    if (gl_is_es(gl))
        gl->DepthRangef(0, 1);
    else
        desktop_state_take_over(&state->desktop, gl);
    for (size_t i = 0; i < COUNT_OF(SWITCHES); i++)
        gl->Disable(SWITCHES[i]);
    for (TextureUnit unit = 0; unit < UNIT_COUNT; unit++)
        gl->BindSampler(unit, 0);
    for (size_t i = 0; i < COUNT_OF(UNPACKING); i++)
        gl->PixelStorei(UNPACKING[i], UNPACKING[i] == GL_UNPACK_ALIGNMENT);
    gl->BindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
    gl->CullFace(GL_BACK);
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
        gl_bind_texture(gl, unit, (GLuint)state->textures[unit]);
        gl->BindSampler(unit, (GLuint)state->samplers[unit]);
    }
    gl->ActiveTexture(saved(state, GL_ACTIVE_TEXTURE));
    // A program that was deleted while in use is gone by now.
    GLuint program = saved(state, GL_CURRENT_PROGRAM);
    gl->UseProgram(gl->IsProgram(program) ? program : 0);
    gl->BindVertexArray(saved(state, GL_VERTEX_ARRAY_BINDING));
    gl->BindBuffer(GL_ARRAY_BUFFER, saved(state, GL_ARRAY_BUFFER_BINDING));
    gl->BindBuffer(GL_PIXEL_UNPACK_BUFFER, saved(state, GL_PIXEL_UNPACK_BUFFER_BINDING));
    gl->BindFramebuffer(GL_DRAW_FRAMEBUFFER, saved(state, GL_DRAW_FRAMEBUFFER_BINDING));
    gl->BindFramebuffer(GL_READ_FRAMEBUFFER, saved(state, GL_READ_FRAMEBUFFER_BINDING));
    gl->BindRenderbuffer(GL_RENDERBUFFER, saved(state, GL_RENDERBUFFER_BINDING));
}

static void restore_blending(const HostState *state, const Gl *gl) {
    const GLboolean *mask = state->color_mask;
    gl->ColorMask(mask[0], mask[1], mask[2], mask[3]);
    gl->BlendFuncSeparate(saved(state, GL_BLEND_SRC_RGB), saved(state, GL_BLEND_DST_RGB),
                          saved(state, GL_BLEND_SRC_ALPHA), saved(state, GL_BLEND_DST_ALPHA));
    gl->BlendEquationSeparate(saved(state, GL_BLEND_EQUATION_RGB),
                              saved(state, GL_BLEND_EQUATION_ALPHA));
}

void host_state_restore(const HostState *state, const Gl *gl) {
    restore_bindings(state, gl);
    restore_stencil(state, gl);
    restore_blending(state, gl);
    for (size_t i = 0; i < COUNT_OF(SWITCHES); i++)
        gl_switch(gl, SWITCHES[i], state->switches[i]);
    for (size_t i = 0; i < COUNT_OF(UNPACKING); i++)
        gl->PixelStorei(UNPACKING[i], (GLint)saved(state, UNPACKING[i]));
    gl->DepthFunc(saved(state, GL_DEPTH_FUNC));
    gl->DepthMask((GLboolean)saved(state, GL_DEPTH_WRITEMASK));
    gl->CullFace(saved(state, GL_CULL_FACE_MODE));
    gl->FrontFace(saved(state, GL_FRONT_FACE));
    gl->Viewport(state->viewport[0], state->viewport[1], state->viewport[2], state->viewport[3]);
    gl->Scissor(state->scissor[0], state->scissor[1], state->scissor[2], state->scissor[3]);
    gl->PolygonOffset(state->polygon_offset[0], state->polygon_offset[1]);
    if (gl_is_es(gl))
        gl->DepthRangef(state->depth_range[0], state->depth_range[1]);
    else
        desktop_state_restore(&state->desktop, gl);
}

GLenum host_depth_format(const Gl *gl) {
    GLint bound = 0;
    gl->GetIntegerv(GL_DRAW_FRAMEBUFFER_BINDING, &bound);
    GLuint framebuffer = (GLuint)bound;
    GLint bits =
        attachment_property(gl, framebuffer, GL_DEPTH, GL_FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE);
    bool packed = attachment_property(gl, framebuffer, framebuffer ? GL_DEPTH : GL_STENCIL,
                                      GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE);
    if (attachment_property(gl, framebuffer, GL_DEPTH, GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE) ==
        GL_FLOAT)
        return packed ? GL_DEPTH32F_STENCIL8 : GL_DEPTH_COMPONENT32F;
    switch (bits) {
    case 16: return GL_DEPTH_COMPONENT16;
    case 24: return packed ? GL_DEPTH24_STENCIL8 : GL_DEPTH_COMPONENT24;
    case 32: return GL_DEPTH_COMPONENT32;
    default: return 0;
    }
}

bool host_color_is_srgb(const Gl *gl) {
    GLint buffer = GL_NONE, value = GL_NONE;
    gl->GetIntegerv(GL_DRAW_BUFFER0, &buffer);
    if (buffer != GL_NONE)
        gl->GetFramebufferAttachmentParameteriv(GL_DRAW_FRAMEBUFFER, (GLenum)buffer,
                                                GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, &value);
    if (value != GL_NONE)
        gl->GetFramebufferAttachmentParameteriv(GL_DRAW_FRAMEBUFFER, (GLenum)buffer,
                                                GL_FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING, &value);
    return value == GL_SRGB;
}

GLenum host_probe_canvas_depth(const Gl *gl, GLenum stated) {
    GLuint framebuffer = 0, depth = 0;
    gl->GenFramebuffers(1, &framebuffer);
    gl->GenRenderbuffers(1, &depth);
    gl->BindRenderbuffer(GL_RENDERBUFFER, depth);
    gl->RenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH24_STENCIL8, 1, 1);
    gl->BindFramebuffer(GL_READ_FRAMEBUFFER, 0);
    gl->BindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffer);
    gl->FramebufferRenderbuffer(GL_DRAW_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT, GL_RENDERBUFFER,
                                depth);
    gl->GetError();
    gl->BlitFramebuffer(0, 0, 1, 1, 0, 0, 1, 1, GL_DEPTH_BUFFER_BIT, GL_NEAREST);
    bool is_packed = gl->GetError() == GL_NO_ERROR;
    gl->BindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    gl->DeleteFramebuffers(1, &framebuffer);
    gl->DeleteRenderbuffers(1, &depth);
    return is_packed ? GL_DEPTH24_STENCIL8 : stated;
}

Canvas host_canvas(const Gl *gl, const HostState *state) {
    Canvas canvas = {.framebuffer = saved(state, GL_DRAW_FRAMEBUFFER_BINDING),
                     .height = state->viewport[1] + state->viewport[3]};
    canvas.depth_format = host_depth_format(gl);
    gl->GetIntegerv(GL_SAMPLES, &canvas.samples);
    return canvas;
}
