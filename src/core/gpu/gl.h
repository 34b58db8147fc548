// Access to OpenGL 3.3 core or ES 3.0, with small helpers. Calls go through glad's struct of
// function pointers, so they cannot clash with a host's own loader.
#pragma once

#include <glad/gl.h>

#include <stddef.h>

typedef GladGLContext Gl;

static inline int gl_is_es(const Gl *gl) {
    return gl->ES_VERSION_3_0;
}

// OpenGL takes an offset into a buffer as a pointer.
static inline const void *gl_offset(size_t bytes) {
    return (const void *)bytes; // NOLINT(performance-no-int-to-ptr)
}

static inline void gl_switch(const Gl *gl, GLenum feature, int on) {
    (on ? gl->Enable : gl->Disable)(feature);
}

// Binds a vertex array and its one buffer, making both on first use.
static inline void gl_bind_vertices(const Gl *gl, GLuint *vertex_array, GLuint *buffer) {
    if (!*vertex_array) {
        gl->GenVertexArrays(1, vertex_array);
        gl->GenBuffers(1, buffer);
    }
    gl->BindVertexArray(*vertex_array);
    gl->BindBuffer(GL_ARRAY_BUFFER, *buffer);
}

// Enables a vertex attribute that shaders read as floats. Integer types are normalised.
static inline void gl_describe_attribute(const Gl *gl, GLuint attribute, GLint size, GLenum type,
                                         size_t stride, size_t offset) {
    gl->EnableVertexAttribArray(attribute);
    gl->VertexAttribPointer(attribute, size, type, type != GL_FLOAT, (GLsizei)stride,
                            gl_offset(offset));
}

// Allocates the bound GL_TEXTURE_2D, to be drawn into and then read with no filtering.
static inline void gl_allocate_texture(const Gl *gl, GLenum internal_format, int width, int height,
                                       GLenum format, GLenum type) {
    gl->TexImage2D(GL_TEXTURE_2D, 0, (GLint)internal_format, width, height, 0, format, type, NULL);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
}

// Each kind of texture has its own unit, so a program's samplers are set once.
typedef enum {
    UNIT_TEXTURE,
    UNIT_GLOW_MAP,
    UNIT_TRANSFORMS,
    UNIT_PAINTS,
    UNIT_POSES,
    UNIT_DELTAS,
    UNIT_SCENE_DEPTH,
    UNIT_SAMPLES,
    UNIT_MASK,
    UNIT_COVER,
    UNIT_SEEDS,
    UNIT_EXTENTS,
    UNIT_OLD_EXTENTS,
    UNIT_ROWS,
    UNIT_COUNT
} TextureUnit;

// Returns the texture target that is used on a texture unit.
static inline GLenum unit_target(TextureUnit unit) {
    if (unit >= UNIT_TRANSFORMS && unit <= UNIT_DELTAS)
        return GL_TEXTURE_2D_ARRAY;
    return unit == UNIT_SAMPLES ? GL_TEXTURE_2D_MULTISAMPLE : GL_TEXTURE_2D;
}

static inline void gl_bind_texture(const Gl *gl, TextureUnit unit, GLuint texture) {
    gl->ActiveTexture(GL_TEXTURE0 + unit);
    if (unit != UNIT_SAMPLES || !gl_is_es(gl))
        gl->BindTexture(unit_target(unit), texture);
}
