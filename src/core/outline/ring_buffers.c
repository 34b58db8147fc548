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
    [BUFFER_COVER] = {UNIT_COVER, GL_R8, GL_RED, GL_UNSIGNED_BYTE},
    [BUFFER_SEEDS] = {UNIT_SEEDS, GL_R32UI, GL_RED_INTEGER, GL_UNSIGNED_INT},
    [BUFFER_EXTENTS] = {UNIT_EXTENTS, GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE},
    [BUFFER_OLD_EXTENTS] = {UNIT_OLD_EXTENTS, GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE},
    [BUFFER_ROWS] = {UNIT_ROWS, GL_RG32UI, GL_RG_INTEGER, GL_UNSIGNED_INT},
};
static const Format WIDE_COVER = {UNIT_COVER, GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE};

static void create_buffer(RingBuffers *buffers, const Gl *gl, RingBuffer name, Format format,
                          int width, int height) {
    gl->GenTextures(1, &buffers->textures[name]);
    gl_bind_texture(gl, format.unit, buffers->textures[name]);
    if (name == BUFFER_SAMPLES) {
        gl->TexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, buffers->sizes.samples,
                                  format.internal, width, height, GL_TRUE);
    } else {
        gl_allocate_texture(gl, format.internal, width, height, format.format, format.type);
    }
    gl->GenFramebuffers(1, &buffers->framebuffers[name]);
    gl->BindFramebuffer(GL_FRAMEBUFFER, buffers->framebuffers[name]);
}

static GLuint create_depth(const Gl *gl, GLenum format, int samples, int width, int height) {
    GLuint depth = 0;
    gl->GenRenderbuffers(1, &depth);
    gl->BindRenderbuffer(GL_RENDERBUFFER, depth);
    gl->RenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, width, height);
    return depth;
}

static void create_color(RingBuffers *buffers, GpuContext *gpu, RingBuffer name) {
    const Gl *gl = &gpu->gl;
    int side = name == BUFFER_EXTENTS || name == BUFFER_OLD_EXTENTS ? 1 : buffers->sizes.tile;
    int width = buffers->sizes.columns * side, height = buffers->sizes.rows * side;
    bool is_wide_cover = name == BUFFER_COVER && buffers->sizes.cover_bytes > 1;
    create_buffer(buffers, gl, name, is_wide_cover ? WIDE_COVER : FORMATS[name], width, height);
    gl->FramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, unit_target(FORMATS[name].unit),
                             buffers->textures[name], 0);
    GLuint depth = name == BUFFER_COVER ? buffers->mask_depth : 0;
    if (name == ring_buffers_mask_target(buffers))
        depth = buffers->mask_depth =
            create_depth(gl, buffers->sizes.depth_format, buffers->sizes.samples, width, height);
    if (name == BUFFER_COVER && buffers->sizes.samples)
        depth = buffers->cover_depth =
            create_depth(gl, buffers->sizes.depth_format, 0, width, height);
    if (depth)
        gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_STENCIL_ATTACHMENT, GL_RENDERBUFFER,
                                    depth);
    if (!gpu_check_framebuffer(gpu))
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

bool ring_buffers_fit(RingBuffers *buffers, GpuContext *gpu, const RingSizes *sizes) {
    const Gl *gl = &gpu->gl;
    if (memcmp(&buffers->sizes, sizes, sizeof *sizes) == 0)
        return false;
    ring_buffers_free(buffers, gl);
    buffers->sizes = *sizes;
    gl_cache_switch(&gpu->cache, CACHED_SCISSOR_TEST, false);
    pass_apply(&gpu->cache, &(PassState){0});
    for (RingBuffer name = ring_buffers_mask_target(buffers); name < BUFFER_COUNT; name++)
        create_color(buffers, gpu, name);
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
        if (buffers->textures[name])
            gl_bind_texture(gl, FORMATS[name].unit, buffers->textures[name]);
}

void ring_buffers_free(RingBuffers *buffers, const Gl *gl) {
    gl->DeleteFramebuffers(BUFFER_COUNT, buffers->framebuffers);
    gl->DeleteTextures(BUFFER_COUNT, buffers->textures);
    gl->DeleteRenderbuffers(1, &buffers->mask_depth);
    gl->DeleteRenderbuffers(1, &buffers->cover_depth);
    *buffers = (RingBuffers){0};
}
