#include "library/host_target.h"

#include "core/gpu/stencil_bits.h"

static GLint attachment_property(const Gl *gl, GLenum attachment, GLenum property) {
    GLint value = 0;
    gl->GetFramebufferAttachmentParameteriv(GL_DRAW_FRAMEBUFFER, attachment, property, &value);
    return value;
}

// Asking anything else of an attachment that is not there is an error.
static bool has_attachment(const Gl *gl, GLenum attachment) {
    return attachment_property(gl, attachment, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE) != GL_NONE;
}

static GLenum read_depth_format(const Gl *gl, GLenum attachment, bool is_packed) {
    if (attachment_property(gl, attachment, GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE) == GL_FLOAT)
        return is_packed ? GL_DEPTH32F_STENCIL8 : GL_DEPTH_COMPONENT32F;
    switch (attachment_property(gl, attachment, GL_FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE)) {
    case 16: return GL_DEPTH_COMPONENT16;
    case 24: return is_packed ? GL_DEPTH24_STENCIL8 : GL_DEPTH_COMPONENT24;
    case 32: return GL_DEPTH_COMPONENT32;
    default: return 0;
    }
}

HostTarget host_target_read(const Gl *gl) {
    const GLenum stencil_size = GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE;
    HostTarget target = {0};
    GLint framebuffer = 0;
    gl->GetIntegerv(GL_DRAW_FRAMEBUFFER_BINDING, &framebuffer);
    gl->GetIntegerv(GL_SAMPLES, &target.canvas.samples);
    gl->GetFloatv(GL_VIEWPORT, target.viewport);
    target.canvas.framebuffer = (GLuint)framebuffer;
    target.canvas.height = host_viewport(&target).bottom;

    // The default framebuffer and framebuffer objects name their buffers differently.
    GLenum depth = framebuffer ? GL_DEPTH_ATTACHMENT : GL_DEPTH,
           stencil = framebuffer ? GL_STENCIL_ATTACHMENT : GL_STENCIL;
    GLint stencil_bits =
        has_attachment(gl, stencil) ? attachment_property(gl, stencil, stencil_size) : 0;
    target.has_stencil = stencil_bits >= STENCIL_BITS;
    if (has_attachment(gl, depth))
        target.canvas.depth_format = read_depth_format(
            gl, depth, framebuffer ? attachment_property(gl, depth, stencil_size) : stencil_bits);
    return target;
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
