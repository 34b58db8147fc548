#include "render/painter.h"

#include <string.h>

static bool is_software(const char *renderer) {
    static const char *const names[] = {"llvmpipe", "softpipe", "SwiftShader", "Software"};
    for (size_t i = 0; renderer && i < COUNT_OF(names); i++)
        if (strstr(renderer, names[i]))
            return true;
    return false;
}

bool painter_init(Painter *painter, GLADloadfunc load, Error *error) {
    *painter = (Painter){0};
    gladLoadGLContext(&painter->gl, load);
    if (!painter->gl.VERSION_3_3)
        return FAIL(error, STATUS_SYSTEM, "there is no current OpenGL 3.3 context");
    painter->is_software = is_software((const char *)painter->gl.GetString(GL_RENDERER));
    painter->gl.GetIntegerv(GL_MAX_TEXTURE_SIZE, &painter->largest_side);
    painter->gl.GenVertexArrays(1, &painter->no_vertices);
    return true;
}

void painter_free(Painter *painter) {
    const Gl *gl = &painter->gl;
    programs_free(&painter->programs, gl);
    uploads_free(&painter->uploads, gl);
    entity_textures_free(&painter->entities, gl);
    gl->DeleteVertexArrays(1, &painter->no_vertices);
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

void painter_bind_image(Painter *painter, Image *image, const Wrap wrap[2]) {
    if (MAX(image->width, image->height) > painter->largest_side) {
        Error error;
        error_set(&error, STATUS_SYSTEM,
                  "a texture of %d by %d is past this OpenGL driver's limit of %d a side",
                  image->width, image->height, painter->largest_side);
        painter_fail(painter, &error);
    } else if (!uploads_bind_image(&painter->uploads, &painter->gl, image, wrap)) {
        painter_fail_memory(painter);
    }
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
    uniform_rgb(painter, "u_color", color);
    painter->gl.BindVertexArray(painter->no_vertices);
    painter->gl.DrawArrays(GL_TRIANGLES, 0, 3);
    painter->draw_calls++;
}
