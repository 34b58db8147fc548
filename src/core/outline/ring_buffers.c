#include "core/outline/ring_buffers.h"

#include "core/gpu/pass.h"

#include <string.h>

typedef struct {
    TextureUnit unit;
    GLenum internal, format, type;
} Format;

static const Format FORMATS[BUFFER_COUNT] = {
    [BUFFER_SAMPLES] = {UNIT_SAMPLES, GL_RG32F, GL_RG, GL_FLOAT},
    [BUFFER_MASK] = {UNIT_MASK, GL_RG32UI, GL_RG_INTEGER, GL_UNSIGNED_INT},
    [BUFFER_COVER] = {UNIT_COVER, GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE},
    [BUFFER_SEEDS] = {UNIT_SEEDS, GL_R32UI, GL_RED_INTEGER, GL_UNSIGNED_INT},
    [BUFFER_EXTENTS] = {UNIT_EXTENTS, GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE},
    [BUFFER_OLD_EXTENTS] = {UNIT_OLD_EXTENTS, GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE},
    [BUFFER_ROWS] = {UNIT_ROWS, GL_RG32UI, GL_RG_INTEGER, GL_UNSIGNED_INT},
    [BUFFER_SCENE_DEPTH] = {UNIT_SCENE_DEPTH, 0, GL_DEPTH_COMPONENT, GL_FLOAT},
};

static void check_framebuffer(GpuContext *gpu) {
    if (gpu->gl.CheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE)
        return;
    Error error;
    error_set(&error, STATUS_SYSTEM, "OpenGL cannot make the outline buffers at this size");
    gpu_fail(gpu, &error);
}

static void create_buffer(RingBuffers *buffers, const Gl *gl, RingBuffer name, Format format,
                          int width, int height) {
    gl->GenTextures(1, &buffers->textures[name]);
    gl_bind_texture(gl, format.unit, buffers->textures[name]);
    if (name == BUFFER_SAMPLES) {
        gl->TexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, buffers->sizes.samples,
                                  format.internal, width, height, GL_TRUE);
    } else {
        gl->TexImage2D(GL_TEXTURE_2D, 0, (GLint)format.internal, width, height, 0, format.format,
                       format.type, NULL);
        gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
        gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
        gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
        gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    }
    gl->GenFramebuffers(1, &buffers->framebuffers[name]);
    gl->BindFramebuffer(GL_FRAMEBUFFER, buffers->framebuffers[name]);
}

static GLuint create_depth(const Gl *gl, int samples, int width, int height) {
    GLuint depth = 0;
    gl->GenRenderbuffers(1, &depth);
    gl->BindRenderbuffer(GL_RENDERBUFFER, depth);
    gl->RenderbufferStorageMultisample(GL_RENDERBUFFER, samples, GL_DEPTH32F_STENCIL8, width,
                                       height);
    return depth;
}

static void create_color(RingBuffers *buffers, GpuContext *gpu, RingBuffer name) {
    const Gl *gl = &gpu->gl;
    int side = name == BUFFER_EXTENTS || name == BUFFER_OLD_EXTENTS ? 1 : buffers->sizes.tile;
    int width = buffers->sizes.columns * side, height = buffers->sizes.rows * side;
    create_buffer(buffers, gl, name, FORMATS[name], width, height);
    gl->FramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, unit_target(FORMATS[name].unit),
                             buffers->textures[name], 0);
    GLuint depth = name == BUFFER_COVER ? buffers->mask_depth : 0;
    if (name == ring_buffers_mask_target(buffers))
        depth = buffers->mask_depth = create_depth(gl, buffers->sizes.samples, width, height);
    if (name == BUFFER_COVER && buffers->sizes.samples)
        depth = buffers->cover_depth = create_depth(gl, 0, width, height);
    if (depth)
        gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT, GL_RENDERBUFFER,
                                    depth);
    check_framebuffer(gpu);
    if (gpu->failed)
        return;
    if (name == BUFFER_SAMPLES)
        buffers->first_sample_height = gl_first_sample_height(gl);
    if (FORMATS[name].type == GL_UNSIGNED_INT)
        gl->ClearBufferuiv(GL_COLOR, 0, (const GLuint[4]){0});
    else
        gl->ClearBufferfv(GL_COLOR, 0, (const float[4]){0});
    pass_clear_stencil(&gpu->cache, UINT8_MAX);
    pass_clear_depth(&gpu->cache);
}

// A blit of depth needs exactly the format of its source.
static void create_scene_depth(RingBuffers *buffers, GpuContext *gpu) {
    const Gl *gl = &gpu->gl;
    const RingSizes *sizes = &buffers->sizes;
    Format format = FORMATS[BUFFER_SCENE_DEPTH];
    format.internal = sizes->depth_format;
    bool with_stencil = canvas_has_stencil(&(Canvas){.depth_format = sizes->depth_format});
    bool is_float =
        format.internal == GL_DEPTH_COMPONENT32F || format.internal == GL_DEPTH32F_STENCIL8;
    if (with_stencil) {
        format.format = GL_DEPTH_STENCIL;
        format.type = is_float ? GL_FLOAT_32_UNSIGNED_INT_24_8_REV : GL_UNSIGNED_INT_24_8;
    } else if (!is_float) {
        format.type = GL_UNSIGNED_INT;
    }
    create_buffer(buffers, gl, BUFFER_SCENE_DEPTH, format, sizes->canvas_width,
                  sizes->canvas_height);
    gl->FramebufferTexture2D(GL_FRAMEBUFFER,
                             with_stencil ? GL_DEPTH_STENCIL_ATTACHMENT : GL_DEPTH_ATTACHMENT,
                             GL_TEXTURE_2D, buffers->textures[BUFFER_SCENE_DEPTH], 0);
    gl->DrawBuffers(1, &(GLenum){GL_NONE});
    gl->ReadBuffer(GL_NONE);
    check_framebuffer(gpu);
    // Should a driver refuse to copy a window's depth, nothing then counts as hidden.
    if (!gpu->failed)
        pass_clear_depth(&gpu->cache);
}

bool ring_buffers_fit(RingBuffers *buffers, GpuContext *gpu, const RingSizes *sizes) {
    const Gl *gl = &gpu->gl;
    if (memcmp(&buffers->sizes, sizes, sizeof *sizes) == 0)
        return false;
    ring_buffers_free(buffers, gl);
    buffers->sizes = *sizes;
    gl_cache_switch(&gpu->cache, CACHED_SCISSOR_TEST, false);
    pass_apply(&gpu->cache, &(PassState){0});
    for (RingBuffer name = ring_buffers_mask_target(buffers); name < BUFFER_SCENE_DEPTH; name++)
        create_color(buffers, gpu, name);
    if (sizes->depth_format)
        create_scene_depth(buffers, gpu);

    if (gpu->failed)
        ring_buffers_free(buffers, gl);
    return true;
}

static void swap(GLuint *a, GLuint *b) {
    GLuint was_a = *a;
    *a = *b;
    *b = was_a;
}

void ring_buffers_swap_extents(RingBuffers *buffers) {
    swap(&buffers->textures[BUFFER_EXTENTS], &buffers->textures[BUFFER_OLD_EXTENTS]);
    swap(&buffers->framebuffers[BUFFER_EXTENTS], &buffers->framebuffers[BUFFER_OLD_EXTENTS]);
}

// A pass never reads the buffer that it writes, so all can stay bound.
void ring_buffers_bind_textures(const RingBuffers *buffers, const Gl *gl) {
    for (RingBuffer name = 0; name < BUFFER_COUNT; name++)
        gl_bind_texture(gl, FORMATS[name].unit, buffers->textures[name]);
}

void ring_buffers_free(RingBuffers *buffers, const Gl *gl) {
    gl->DeleteFramebuffers(BUFFER_COUNT, buffers->framebuffers);

    gl->DeleteTextures(BUFFER_COUNT, buffers->textures);
    gl->DeleteRenderbuffers(1, &buffers->mask_depth);
    gl->DeleteRenderbuffers(1, &buffers->cover_depth);
    *buffers = (RingBuffers){0};
}
