#include "render/target.h"

#include "core/gpu/pass.h"
#include "core/gpu/stencil_bits.h"

#include <math.h>

static void attach(const Target *target, const Gl *gl, int index, GLenum attachment, int samples) {
    GLenum format = attachment == GL_COLOR_ATTACHMENT0 ? GL_RGBA8 : GL_DEPTH24_STENCIL8;
    gl->BindRenderbuffer(GL_RENDERBUFFER, target->renderbuffers[index]);
    gl->RenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, target->width,
                                       target->height);
    gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER,
                                target->renderbuffers[index]);
}

static GLuint bind_new_framebuffer(const Gl *gl) {
    GLuint framebuffer = 0;
    gl->GenFramebuffers(1, &framebuffer);
    gl->BindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    return framebuffer;
}

static bool create(Target *target, const Gl *gl, Error *error) {
    GLint max_samples = 0, max_texture_samples = 0, stencil_bits = 0;
    gl->GetIntegerv(GL_MAX_SAMPLES, &max_samples);
    gl->GetIntegerv(GL_MAX_COLOR_TEXTURE_SAMPLES, &max_texture_samples);
    int samples = MIN(target->wanted_samples, MIN(max_samples, max_texture_samples));
    samples = samples > 1 ? samples : 0;
    gl->GenRenderbuffers(TARGET_RENDERBUFFERS, target->renderbuffers);
    target->canvas = (Canvas){bind_new_framebuffer(gl), target->height, 0, GL_DEPTH24_STENCIL8};
    target->resolved = target->canvas.framebuffer;
    attach(target, gl, TARGET_COLOR, GL_COLOR_ATTACHMENT0, samples);
    attach(target, gl, TARGET_DEPTH_STENCIL, GL_DEPTH_STENCIL_ATTACHMENT, samples);
    if (gl->CheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE)
        return FAIL(error, STATUS_SYSTEM, "OpenGL cannot make a frame of %d by %d pixels%s",
                    target->width, target->height, samples ? "; try msaa 0" : "");
    gl->GetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, GL_STENCIL_ATTACHMENT,
                                            GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE, &stencil_bits);
    if (stencil_bits < STENCIL_BITS)
        return FAIL(error, STATUS_SYSTEM, "OpenGL gave %d stencil bits, not 8", stencil_bits);
    gl->GetIntegerv(GL_SAMPLES, &target->canvas.samples);
    if (target->canvas.samples) {
        target->resolved = bind_new_framebuffer(gl);
        attach(target, gl, TARGET_RESOLVED_COLOR, GL_COLOR_ATTACHMENT0, 0);
    }
    return true;
}

bool target_fit(Target *target, const Gl *gl, int width, int height, int samples, Error *error) {
    if (target->width == width && target->height == height && target->wanted_samples == samples)
        return true;
    target_free(target, gl);
    *target = (Target){.width = width, .height = height, .wanted_samples = samples};
    if (create(target, gl, error))
        return true;
    target_free(target, gl);
    while (gl->GetError() != GL_NO_ERROR) {
        // These belong to this failure, not to the next frame.
    }
    return false;
}

static void copy(const Target *target, const Gl *gl, GLuint from, GLuint to, Rect destination) {
    gl->BindFramebuffer(GL_READ_FRAMEBUFFER, from);
    gl->BindFramebuffer(GL_DRAW_FRAMEBUFFER, to);
    gl->Disable(GL_SCISSOR_TEST);
    gl->BlitFramebuffer(0, 0, target->width, target->height, destination.left, destination.top,
                        destination.right, destination.bottom, GL_COLOR_BUFFER_BIT,
                        rect_width(destination) == target->width ? GL_NEAREST : GL_LINEAR);
}

void target_resolve(const Target *target, const Gl *gl) {
    if (target->canvas.samples)
        copy(target, gl, target->canvas.framebuffer, target->resolved,
             (Rect){0, 0, target->width, target->height});
}

Image *target_read(const Target *target, const Gl *gl, Rect rect) {
    Image *image = image_create(rect_width(rect), rect_height(rect));
    if (!image)
        return NULL;
    gl->BindFramebuffer(GL_READ_FRAMEBUFFER, target->resolved);
    gl->ReadPixels(rect.left, target->height - rect.bottom, image->width, image->height, GL_RGBA,
                   GL_UNSIGNED_BYTE, image->pixels);
    // OpenGL gives the bottom row first.
    for (int y = 0; y < (image->height + 1) / 2; y++) {
        Color *upper = image_row(image, y), *lower = image_row(image, image->height - 1 - y);
        for (int x = 0; x < image->width; x++) {
            Color was_upper = upper[x];
            upper[x] = lower[x];
            lower[x] = was_upper;
            upper[x].a = lower[x].a = 255;
        }
    }
    return image;
}

void target_present(const Target *target, const Gl *gl, int width, int height, bool scales) {
    if (!scales) {
        copy(target, gl, target->resolved, 0,
             (Rect){0, height - target->height, target->width, height});
        return;
    }
    double scale = fmin((double)width / target->width, (double)height / target->height);
    Rect destination = {0, 0, (int)lround(target->width * scale),
                        (int)lround(target->height * scale)};
    if (destination.right < width || destination.bottom < height) {
        gl->BindFramebuffer(GL_FRAMEBUFFER, 0);
        gl->Disable(GL_SCISSOR_TEST);
        pass_clear_all(&(GlCache){.gl = gl}, (const float[4]){0, 0, 0, 1});
    }
    copy(target, gl, target->resolved, 0,
         rect_moved(destination, (width - destination.right) / 2,
                    (height - destination.bottom) / 2));
}

void target_free(Target *target, const Gl *gl) {
    gl->DeleteFramebuffers(1, &target->canvas.framebuffer);
    gl->DeleteFramebuffers(1, &target->resolved);
    gl->DeleteRenderbuffers(TARGET_RENDERBUFFERS, target->renderbuffers);
    *target = (Target){0};
}
