#include "library/host_state.h"

#include "core/gpu/stencil_bits.h"

// A compatibility profile has these too. Without the first, its multisampled points are round.
enum {
    POINT_SPRITE = 0x8861,
    POINT_SMOOTH = 0x0B10,
    ALPHA_TEST = 0x0BC0,
    COMPATIBILITY_SWITCHES = 3
};

// The passes set some of these themselves, and assume the rest.
static const GLenum SWITCHES[] = {GL_DEPTH_TEST,
                                  GL_DEPTH_CLAMP,
                                  GL_STENCIL_TEST,
                                  GL_SCISSOR_TEST,
                                  GL_CULL_FACE,
                                  GL_COLOR_LOGIC_OP,
                                  GL_POLYGON_OFFSET_FILL,
                                  GL_MULTISAMPLE,

                                  GL_SAMPLE_MASK,
                                  GL_SAMPLE_ALPHA_TO_COVERAGE,
                                  GL_SAMPLE_ALPHA_TO_ONE,
                                  GL_SAMPLE_COVERAGE,
                                  GL_FRAMEBUFFER_SRGB,
                                  GL_DITHER,
                                  GL_RASTERIZER_DISCARD,
                                  GL_PRIMITIVE_RESTART,
                                  GL_PROGRAM_POINT_SIZE,
                                  GL_POLYGON_SMOOTH,
                                  GL_CLIP_DISTANCE0,
                                  GL_CLIP_DISTANCE1,
                                  GL_CLIP_DISTANCE2,
                                  GL_CLIP_DISTANCE3,
                                  GL_CLIP_DISTANCE4,
                                  GL_CLIP_DISTANCE5,
                                  GL_CLIP_DISTANCE6,
                                  GL_CLIP_DISTANCE7,

                                  POINT_SPRITE,
                                  POINT_SMOOTH,
                                  ALPHA_TEST};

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
                                GL_LOGIC_OP_MODE,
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
                                GL_UNPACK_IMAGE_HEIGHT,
                                GL_UNPACK_SWAP_BYTES};

static const GLenum UNPACKING[] = {
    GL_UNPACK_ALIGNMENT,   GL_UNPACK_ROW_LENGTH,   GL_UNPACK_SKIP_ROWS, GL_UNPACK_SKIP_PIXELS,
    GL_UNPACK_SKIP_IMAGES, GL_UNPACK_IMAGE_HEIGHT, GL_UNPACK_SWAP_BYTES};

_Static_assert(COUNT_OF(SWITCHES) <= HOST_SWITCHES && COUNT_OF(VALUES) <= HOST_VALUES,
               "room for all");

static GLuint saved(const HostState *state, GLenum name) {
    size_t i = 0;
    while (VALUES[i] != name)
        i++;
    return (GLuint)state->values[i];
}

bool host_state_had(const HostState *state, GLenum name) {
    size_t i = 0;
    while (SWITCHES[i] != name)
        i++;
    return state->switches[i];
}

static GLenum binding_name(TextureUnit unit) {
    if (unit_target(unit) == GL_TEXTURE_2D_ARRAY)
        return GL_TEXTURE_BINDING_2D_ARRAY;
    return unit_target(unit) == GL_TEXTURE_2D ? GL_TEXTURE_BINDING_2D
                                              : GL_TEXTURE_BINDING_2D_MULTISAMPLE;
}

// The window names its buffers otherwise than a framebuffer does. 0 if there is no such buffer.
static GLint describe(const Gl *gl, GLuint framebuffer, GLenum buffer, GLenum property) {
    if (framebuffer)
        buffer = buffer == GL_DEPTH ? GL_DEPTH_ATTACHMENT : GL_STENCIL_ATTACHMENT;
    GLint value = GL_NONE;
    gl->GetFramebufferAttachmentParameteriv(GL_DRAW_FRAMEBUFFER, buffer,
                                            GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, &value);
    if (value != GL_NONE)
        gl->GetFramebufferAttachmentParameteriv(GL_DRAW_FRAMEBUFFER, buffer, property, &value);
    return value;
}

static size_t switch_count(const HostState *state) {
    return COUNT_OF(SWITCHES) - (state->is_compatibility ? 0 : COMPATIBILITY_SWITCHES);
}

static void save(HostState *state, const Gl *gl) {
    GLint profile = 0;
    gl->GetIntegerv(GL_CONTEXT_PROFILE_MASK, &profile);
    state->is_compatibility = profile & GL_CONTEXT_COMPATIBILITY_PROFILE_BIT;
    // In 64 bits, since a mask of all ones is clamped when it is read as an int.
    for (size_t i = 0; i < COUNT_OF(VALUES); i++)
        gl->GetInteger64v(VALUES[i], &state->values[i]);
    for (size_t i = 0; i < switch_count(state); i++)
        state->switches[i] = gl->IsEnabled(SWITCHES[i]);
    for (GLuint i = 0; i < HOST_DRAW_BUFFERS; i++) {
        state->blends[i] = gl->IsEnabledi(GL_BLEND, i);
        gl->GetBooleani_v(GL_COLOR_WRITEMASK, i, state->color_masks[i]);
    }
    for (TextureUnit unit = 0; unit < UNIT_COUNT; unit++) {
        gl->ActiveTexture(GL_TEXTURE0 + unit);
        gl->GetIntegerv(binding_name(unit), &state->textures[unit]);
        gl->GetIntegerv(GL_SAMPLER_BINDING, &state->samplers[unit]);
    }
    state->has_stencil = describe(gl, saved(state, GL_DRAW_FRAMEBUFFER_BINDING), GL_STENCIL,
                                  GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE) >= STENCIL_BITS;
    gl->GetIntegerv(GL_VIEWPORT, state->viewport);
    gl->GetIntegerv(GL_SCISSOR_BOX, state->scissor);
    gl->GetIntegerv(GL_POLYGON_MODE, state->polygon_mode);
    gl->GetIntegeri_v(GL_SAMPLE_MASK_VALUE, 0, &state->sample_mask);
    gl->GetFloatv(GL_POLYGON_OFFSET_FACTOR, &state->polygon_offset[0]);
    gl->GetFloatv(GL_POLYGON_OFFSET_UNITS, &state->polygon_offset[1]);
    gl->GetFloatv(GL_POINT_SIZE, &state->point_size);
    gl->GetDoublev(GL_DEPTH_RANGE, state->depth_range);
}

void host_state_take_over(HostState *state, const Gl *gl) {
    save(state, gl);
    for (size_t i = 0; i < switch_count(state); i++)
        gl_switch(gl, SWITCHES[i], SWITCHES[i] == GL_MULTISAMPLE || SWITCHES[i] == POINT_SPRITE);
    for (TextureUnit unit = 0; unit < UNIT_COUNT; unit++)
        gl->BindSampler(unit, 0);
    for (size_t i = 0; i < COUNT_OF(UNPACKING); i++)
        gl->PixelStorei(UNPACKING[i], UNPACKING[i] == GL_UNPACK_ALIGNMENT);
    gl->BindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
    gl->PolygonMode(GL_FRONT_AND_BACK, GL_FILL);
    gl->CullFace(GL_BACK);
    gl->DepthRange(0, 1);
}

static void restore_stencil(const HostState *state, const Gl *gl) {
    if (state->has_stencil) {
        gl->StencilFuncSeparate(GL_FRONT, saved(state, GL_STENCIL_FUNC),
                                (GLint)saved(state, GL_STENCIL_REF),
                                saved(state, GL_STENCIL_VALUE_MASK));
        gl->StencilFuncSeparate(GL_BACK, saved(state, GL_STENCIL_BACK_FUNC),
                                (GLint)saved(state, GL_STENCIL_BACK_REF),
                                saved(state, GL_STENCIL_BACK_VALUE_MASK));
    }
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
    for (GLuint i = 0; i < HOST_DRAW_BUFFERS; i++) {
        const GLboolean *mask = state->color_masks[i];
        (state->blends[i] ? gl->Enablei : gl->Disablei)(GL_BLEND, i);
        gl->ColorMaski(i, mask[0], mask[1], mask[2], mask[3]);
    }
    gl->BlendFuncSeparate(saved(state, GL_BLEND_SRC_RGB), saved(state, GL_BLEND_DST_RGB),
                          saved(state, GL_BLEND_SRC_ALPHA), saved(state, GL_BLEND_DST_ALPHA));
    gl->BlendEquationSeparate(saved(state, GL_BLEND_EQUATION_RGB),
                              saved(state, GL_BLEND_EQUATION_ALPHA));
    gl->LogicOp(saved(state, GL_LOGIC_OP_MODE));
}

void host_state_restore(const HostState *state, const Gl *gl) {
    restore_bindings(state, gl);
    restore_stencil(state, gl);
    restore_blending(state, gl);
    for (size_t i = 0; i < switch_count(state); i++)
        gl_switch(gl, SWITCHES[i], state->switches[i]);
    for (size_t i = 0; i < COUNT_OF(UNPACKING); i++)
        gl->PixelStorei(UNPACKING[i], (GLint)saved(state, UNPACKING[i]));
    gl->DepthFunc(saved(state, GL_DEPTH_FUNC));
    gl->DepthMask((GLboolean)saved(state, GL_DEPTH_WRITEMASK));
    gl->DepthRange(state->depth_range[0], state->depth_range[1]);
    gl->CullFace(saved(state, GL_CULL_FACE_MODE));
    gl->FrontFace(saved(state, GL_FRONT_FACE));
    gl->Viewport(state->viewport[0], state->viewport[1], state->viewport[2], state->viewport[3]);
    gl->Scissor(state->scissor[0], state->scissor[1], state->scissor[2], state->scissor[3]);
    gl->PolygonMode(GL_FRONT_AND_BACK, (GLenum)state->polygon_mode[0]);
    gl->PolygonOffset(state->polygon_offset[0], state->polygon_offset[1]);
    gl->PointSize(state->point_size);
    gl->SampleMaski(0, (GLbitfield)state->sample_mask);
}

GLenum host_depth_format(const Gl *gl) {
    GLint bound = 0;
    gl->GetIntegerv(GL_DRAW_FRAMEBUFFER_BINDING, &bound);
    GLuint framebuffer = (GLuint)bound;
    GLint bits = describe(gl, framebuffer, GL_DEPTH, GL_FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE);
    bool packed = describe(gl, framebuffer, framebuffer ? GL_DEPTH : GL_STENCIL,
                           GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE);
    if (describe(gl, framebuffer, GL_DEPTH, GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE) == GL_FLOAT)
        return packed ? GL_DEPTH32F_STENCIL8 : GL_DEPTH_COMPONENT32F;
    switch (bits) {
    case 16: return GL_DEPTH_COMPONENT16;
    case 24: return packed ? GL_DEPTH24_STENCIL8 : GL_DEPTH_COMPONENT24;
    case 32: return GL_DEPTH_COMPONENT32;
    default: return 0;
    }
}

Canvas host_canvas(const Gl *gl, const HostState *state) {
    Canvas canvas = {.framebuffer = saved(state, GL_DRAW_FRAMEBUFFER_BINDING),
                     .height = state->viewport[1] + state->viewport[3]};
    canvas.depth_format = host_depth_format(gl);
    gl->GetIntegerv(GL_SAMPLES, &canvas.samples);
    return canvas;
}
