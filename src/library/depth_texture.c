#include "library/depth_texture.h"

// This asks for sizes and not for the format, since an unsized format does not tell its bits.
static DepthPrecision query_texture_precision(const Gl *gl, GLenum size_name, GLenum type_name) {
    GLint bits = 0, type = GL_NONE;
    gl->GetTexLevelParameteriv(GL_TEXTURE_2D, 0, size_name, &bits);
    gl->GetTexLevelParameteriv(GL_TEXTURE_2D, 0, type_name, &type);
    return (DepthPrecision){bits, type == GL_FLOAT};
}

// ES 3.0 has no glGetTexLevelParameter, but it describes the attachments of any framebuffer, even
// an incomplete one.
static DepthPrecision query_attachment_precision(const Gl *gl, GLuint texture, GLenum point,
                                                 GLenum size_name) {
    GLint bits = 0, type = GL_NONE;
    gl->FramebufferTexture2D(GL_READ_FRAMEBUFFER, point, GL_TEXTURE_2D, texture, 0);
    gl->GetFramebufferAttachmentParameteriv(GL_READ_FRAMEBUFFER, point, size_name, &bits);
    if (bits)
        gl->GetFramebufferAttachmentParameteriv(GL_READ_FRAMEBUFFER, point,
                                                GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE, &type);
    // An attachment would keep the texture alive after the host has deleted it.
    gl->FramebufferTexture2D(GL_READ_FRAMEBUFFER, point, GL_TEXTURE_2D, 0, 0);
    return (DepthPrecision){bits, type == GL_FLOAT};
}

DepthPrecision depth_texture_precision(const Gl *gl, GLuint texture, GLuint *probe) {
    if (!gl_is_es(gl)) {
        DepthPrecision depth =
            query_texture_precision(gl, GL_TEXTURE_DEPTH_SIZE, GL_TEXTURE_DEPTH_TYPE);
        return depth.bits ? depth
                          : query_texture_precision(gl, GL_TEXTURE_RED_SIZE, GL_TEXTURE_RED_TYPE);
    }
    if (!*probe)
        gl->GenFramebuffers(1, probe);
    gl->BindFramebuffer(GL_READ_FRAMEBUFFER, *probe);
    DepthPrecision depth = query_attachment_precision(gl, texture, GL_DEPTH_ATTACHMENT,
                                                      GL_FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE);
    return depth.bits ? depth
                      : query_attachment_precision(gl, texture, GL_COLOR_ATTACHMENT0,
                                                   GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE);
}
