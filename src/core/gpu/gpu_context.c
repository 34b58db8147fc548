#include "core/gpu/gpu_context.h"

#include <string.h>

static bool is_software(const char *renderer) {
    static const char *const names[] = {"llvmpipe", "softpipe", "SwiftShader", "Software"};
    for (size_t i = 0; renderer && i < COUNT_OF(names); i++)
        if (strstr(renderer, names[i]))
            return true;
    return false;
}

static Limits read_limits(const Gl *gl) {
    Limits limits = {0};
    GLfloat point_range[2] = {1, 1};
    GLint depth_samples = 0;
    gl->GetIntegerv(GL_MAX_TEXTURE_SIZE, &limits.texture_side);
    if (gl_is_es(gl))
        return limits; // it has no glPointSize, and no multisampled textures
    gl->GetFloatv(GL_POINT_SIZE_RANGE, point_range);
    gl->GetIntegerv(GL_MAX_COLOR_TEXTURE_SAMPLES, &limits.texture_samples);
    gl->GetIntegerv(GL_MAX_SAMPLES, &depth_samples);
    limits.point_side = (int)point_range[1];
    limits.texture_samples = MIN(limits.texture_samples, depth_samples);
    return limits;
}

bool painter_init(Painter *painter, GLADloadfunc load, Error *error) {
    *painter = (Painter){0};
    PFNGLGETSTRINGPROC get_string = (PFNGLGETSTRINGPROC)load("glGetString");
    if (!get_string)
        return FAIL(error, STATUS_SYSTEM,
                    "the loader finds no OpenGL functions, not even glGetString");
    const char *version = (const char *)get_string(GL_VERSION);
    if (!version)
        return FAIL(error, STATUS_SYSTEM, "no OpenGL context is current on this thread");
    (strstr(version, "OpenGL ES") == version ? gladLoadGLES2Context
                                             : gladLoadGLContext)(&painter->gl, load);
    if (!painter->gl.VERSION_3_3 && !gl_is_es(&painter->gl))
        return FAIL(error, STATUS_SYSTEM,
                    "the context is %.100s, and OpenGL 3.3 or ES 3.0 is needed", version);
    painter->is_software = is_software((const char *)painter->gl.GetString(GL_RENDERER));
    painter->limits = read_limits(&painter->gl);
    return true;
}

void painter_free(Painter *painter) {
    const Gl *gl = &painter->gl;
    programs_free(&painter->programs, gl);
    uploads_free(&painter->uploads, gl);
    entity_textures_free(&painter->entities, gl);
    gl->DeleteVertexArrays(1, &painter->fill_array);
    gl->DeleteBuffers(1, &painter->fill_buffer);
}

void painter_begin(Painter *painter, const Scene *scene) {
    Error error;
    painter->failed = false;
    if (!entity_textures_update(&painter->entities, &painter->gl, scene, &painter->uploaded_bytes,
                                &error))
        painter_fail(painter, &error);
}

bool painter_finish(Painter *painter, Error *error) {
    uploads_drop_unused(&painter->uploads, &painter->gl);
    if (painter->failed)
        *error = painter->error;
    return !painter->failed;
}

void painter_fail(Painter *painter, const Error *error) {
    if (!painter->failed)
        painter->error = *error;
    painter->failed = true;
}

void painter_fail_memory(Painter *painter) {
    Error error;
    fail_memory(&error);
    painter_fail(painter, &error);
}

void painter_bind_texture(Painter *painter, TextureUnit unit, const Texture *texture) {
    if (!uploads_bind_texture(&painter->uploads, &painter->gl, unit, texture,
                              painter->limits.texture_side))
        painter_fail_memory(painter);
}

bool painter_use(Painter *painter, ProgramKey key) {
    if (painter->failed)
        return false;
    painter->program = programs_get(&painter->programs, &painter->gl, key, &painter->error);
    painter->failed = !painter->program;
    painter->gl.UseProgram(painter->program);
    return !painter->failed;
}

GLint painter_uniform(const Painter *painter, const char *name) {
    return painter->gl.GetUniformLocation(painter->program, name);
}

void uniform_int(const Painter *painter, const char *name, int value) {
    painter->gl.Uniform1i(painter_uniform(painter, name), value);
}

void uniform_int2(const Painter *painter, const char *name, int x, int y) {
    painter->gl.Uniform2i(painter_uniform(painter, name), x, y);
}

void uniform_float(const Painter *painter, const char *name, double value) {
    painter->gl.Uniform1f(painter_uniform(painter, name), (float)value);
}

void uniform_float2(const Painter *painter, const char *name, double x, double y) {
    painter->gl.Uniform2f(painter_uniform(painter, name), (float)x, (float)y);
}

void uniform_vec3(const Painter *painter, const char *name, Vec3 value) {
    painter->gl.Uniform3f(painter_uniform(painter, name), (float)value.x, (float)value.y,
                          (float)value.z);
}

void uniform_rgb(const Painter *painter, const char *name, Color color) {
    uniform_vec3(painter, name, vec3_scale((Vec3){color.r, color.g, color.b}, 1 / 255.0));
}

void painter_fill(Painter *painter, Color color) {
    static const float corners[3][2] = {{-1, -1}, {3, -1}, {-1, 3}};
    const Gl *gl = &painter->gl;
    bool is_first = !painter->fill_array;
    gl_bind_vertices(gl, &painter->fill_array, &painter->fill_buffer);
    if (is_first) {
        gl->BufferData(GL_ARRAY_BUFFER, sizeof corners, corners, GL_STATIC_DRAW);
        gl_describe_attribute(gl, 0, 2, GL_FLOAT, 0, 0);
    }
    uniform_rgb(painter, "u_color", color);
    gl->DrawArrays(GL_TRIANGLES, 0, 3);
    painter->draw_calls++;
}
