#include "core/outline/depth_copy.h"

#include "core/gpu/pass.h"

enum { DEPTH_BANDS = 16 };

// A blit of depth needs exactly the format of its source.
static void create_depth_texture(DepthCopy *copy, GpuContext *gpu, const Canvas *canvas) {
    const Gl *gl = &gpu->gl;
    bool with_stencil = canvas_has_stencil(canvas),
         is_float = copy->format == GL_DEPTH_COMPONENT32F || copy->format == GL_DEPTH32F_STENCIL8;
    GLenum type = is_float ? GL_FLOAT : GL_UNSIGNED_INT;
    if (with_stencil)
        type = is_float ? GL_FLOAT_32_UNSIGNED_INT_24_8_REV : GL_UNSIGNED_INT_24_8;
    gl->GenTextures(1, &copy->texture);
    gl_bind_texture(gl, UNIT_SCENE_DEPTH, copy->texture);
    gl_allocate_texture(gl, copy->format, copy->width, copy->height,
                        with_stencil ? GL_DEPTH_STENCIL : GL_DEPTH_COMPONENT, type);
    gl->GenFramebuffers(1, &copy->framebuffer);
    gl->BindFramebuffer(GL_FRAMEBUFFER, copy->framebuffer);
    gl->FramebufferTexture2D(GL_FRAMEBUFFER,
                             with_stencil ? GL_DEPTH_STENCIL_ATTACHMENT : GL_DEPTH_ATTACHMENT,
                             GL_TEXTURE_2D, copy->texture, 0);
    gl->DrawBuffers(1, &(GLenum){GL_NONE});
    gl->ReadBuffer(GL_NONE);
    // Should a driver refuse to copy a window's depth, nothing then counts as hidden.
    if (gpu_check_framebuffer(gpu))
        pass_clear_depth(&gpu->cache);
}

static void fit_depth_copy(DepthCopy *copy, GpuContext *gpu, const Canvas *canvas, Rect view) {
    DepthCopy wanted = {.width = MAX(MAX(view.right, copy->width), 1),
                        .height = MAX(MAX(view.bottom, copy->height), 1),
                        .format = canvas->depth_format};
    if (wanted.width == copy->width && wanted.height == copy->height &&
        wanted.format == copy->format)
        return;
    depth_copy_free(copy, &gpu->gl);
    *copy = wanted;
    create_depth_texture(copy, gpu, canvas);
    if (gpu->failed)
        depth_copy_free(copy, &gpu->gl);
}

// A software renderer pays for each pixel, so it copies only around the units, in bands of rows.
// With the stencil too, that is a plain copy of memory.
static void blit_under_units(const Gl *gl, const OutlineJob *job, const OutlineLayers *layers,
                             int margin) {
    Rect view = job->request.view.region.rect, bands[DEPTH_BANDS] = {{0}};
    int band_height = rect_height(view) / DEPTH_BANDS + 1;
    for (size_t i = 0; i < layers->members.count; i++) {
        Rect rect =
            rect_intersection(rect_grown(layers->members.items[i].screen_rect, margin), view);
        for (int top = rect.top; top < rect.bottom && !rect_is_empty(rect);) {
            int band = (top - view.top) / band_height;
            Rect piece = {rect.left, top, rect.right,
                          MIN(rect.bottom, view.top + (band + 1) * band_height)};
            bands[band] = rect_is_empty(bands[band]) ? piece : rect_union(bands[band], piece);
            top = piece.bottom;
        }
    }
    GLbitfield buffers =
        GL_DEPTH_BUFFER_BIT | (canvas_has_stencil(&job->canvas) ? GL_STENCIL_BUFFER_BIT : 0);
    for (int band = 0; band < DEPTH_BANDS; band++)
        gl_blit_in_place(gl, canvas_flip(&job->canvas, bands[band]), buffers);
}

void depth_copy_take(DepthCopy *copy, GpuContext *gpu, const OutlineJob *job,
                     const OutlineLayers *layers, int margin) {
    const Gl *gl = &gpu->gl;
    Rect view = canvas_flip(&job->canvas, job->request.view.region.rect);
    gl_cache_switch(&gpu->cache, CACHED_SCISSOR_TEST, false);
    fit_depth_copy(copy, gpu, &job->canvas, view);
    if (gpu->failed)
        return;
    gl->BindFramebuffer(GL_READ_FRAMEBUFFER, job->canvas.framebuffer);
    gl->BindFramebuffer(GL_DRAW_FRAMEBUFFER, copy->framebuffer);
    // A GPU gets one blit of depth alone: ANGLE sends a partial one of both through the CPU.
    if (gpu->is_software)
        blit_under_units(gl, job, layers, margin);
    else
        gl_blit_in_place(gl, view, GL_DEPTH_BUFFER_BIT);
}

void depth_copy_free(DepthCopy *copy, const Gl *gl) {
    gl->DeleteFramebuffers(1, &copy->framebuffer);
    gl->DeleteTextures(1, &copy->texture);
    *copy = (DepthCopy){0};
}
