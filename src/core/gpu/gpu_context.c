#include "core/gpu/gpu_context.h"

#include "core/base/assertion.h"

#include <string.h>

static bool is_software(const char *renderer) {
    static const char *const names[] = {"llvmpipe", "softpipe", "SwiftShader", "Software"};
    for (size_t i = 0; renderer && i < COUNT_OF(names); i++)
        if (strstr(renderer, names[i]))
            return true;
    return false;
}

static GpuLimits read_limits(const Gl *gl) {
    GpuLimits limits = {0};
    GLfloat point_range[2] = {1, 1};
    GLint depth_samples = 0;
    gl->GetIntegerv(GL_MAX_TEXTURE_SIZE, &limits.texture_side);
    if (gl_is_es(gl))
        return limits; // ES has no glPointSize, and no multisampled textures
    gl->GetFloatv(GL_POINT_SIZE_RANGE, point_range);
    gl->GetIntegerv(GL_MAX_COLOR_TEXTURE_SAMPLES, &limits.texture_samples);
    gl->GetIntegerv(GL_MAX_SAMPLES, &depth_samples);
    limits.point_side = (int)point_range[1];
    limits.texture_samples = MIN(limits.texture_samples, depth_samples);
    return limits;
}

bool gpu_init(GpuContext *gpu, GLADloadfunc load, Error *error) {
    *gpu = (GpuContext){.cache.gl = &gpu->gl};
    PFNGLGETSTRINGPROC get_string = (PFNGLGETSTRINGPROC)load("glGetString");
    if (!get_string)
        return FAIL(error, STATUS_SYSTEM,
                    "the loader finds no OpenGL functions, not even glGetString");
    const char *version = (const char *)get_string(GL_VERSION);
    if (!version)
        return FAIL(error, STATUS_SYSTEM, "no OpenGL context is current on this thread");
    bool is_es = strstr(version, "OpenGL ES") == version;
    if (is_es)
        gladLoadGLES2Context(&gpu->gl, load);
    else
        gladLoadGLContext(&gpu->gl, load);
    if (!gpu->gl.VERSION_3_3 && !gl_is_es(&gpu->gl))
        return FAIL(error, STATUS_SYSTEM,
                    "the context is %.100s, and OpenGL 3.3 or ES 3.0 is needed", version);
    gpu->is_software = is_software((const char *)gpu->gl.GetString(GL_RENDERER));
    gpu->limits = read_limits(&gpu->gl);
    return true;
}

void gpu_free(GpuContext *gpu) {
    const Gl *gl = &gpu->gl;
    programs_free(&gpu->programs, gl);
    uploads_free(&gpu->uploads, gl);
    entity_textures_free(&gpu->entities, gl);
    packed_entities_free(&gpu->packed);
    gl->DeleteVertexArrays(1, &gpu->fill_array);
    gl->DeleteBuffers(1, &gpu->fill_buffer);
}

void gpu_begin(GpuContext *gpu, const Scene *scene) {
    gpu->failed = false;
    gpu->cache = (GlCache){.gl = &gpu->gl, .indexed = gpu->cache.indexed};
    if (!gpu->is_guest &&
        !entity_textures_update(&gpu->entities, &gpu->gl, scene, &gpu->uploaded_bytes))
        gpu_fail_memory(gpu);
}

void gpu_pack_entities(GpuContext *gpu, const Scene *scene, const SlotList *slots) {
    ASSERT(gpu->is_guest);
    if (!packed_entities_upload(&gpu->packed, &gpu->entities, &gpu->gl, scene, slots,
                                &gpu->uploaded_bytes))
        gpu_fail_memory(gpu);
}

bool gpu_finish(GpuContext *gpu, Error *error) {
    uploads_drop_unused(&gpu->uploads, &gpu->gl);
    if (gpu->failed)
        *error = gpu->error;
    return !gpu->failed;
}

void gpu_fail(GpuContext *gpu, const Error *error) {
    if (!gpu->failed)
        gpu->error = *error;
    gpu->failed = true;
}

void gpu_fail_memory(GpuContext *gpu) {
    Error error;
    fail_memory(&error);
    gpu_fail(gpu, &error);
}

bool gpu_check_framebuffer(GpuContext *gpu) {
    if (gpu->gl.CheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE) {
        Error error;
        error_set(&error, STATUS_SYSTEM, "OpenGL cannot make the outline buffers at this size");
        gpu_fail(gpu, &error);
    }
    return !gpu->failed;
}

void gpu_bind_texture(GpuContext *gpu, TextureUnit unit, const Texture *texture) {
    const Image *image = texture->image;
    if (!rect_is_empty(texture->frame) && image->height > gpu->limits.texture_side) {
        Error error;
        error_set(&error, STATUS_SYSTEM,
                  "a sheet is %d texels high, and the driver's textures at most %d", image->height,
                  gpu->limits.texture_side);
        gpu_fail(gpu, &error);
    }
    if (!uploads_bind_texture(&gpu->uploads, &gpu->gl, unit, texture, gpu->limits.texture_side))
        gpu_fail_memory(gpu);
}

bool gpu_use(GpuContext *gpu, ProgramKey key) {
    if (gpu->failed)
        return false;
    gpu->program = programs_get(&gpu->programs, &gpu->gl, key, &gpu->error);
    gpu->failed = !gpu->program;
    if (gpu->program && gl_cache_changes(&gpu->cache, CACHED_PROGRAM, gpu->program->id))
        program_use(gpu->program, &gpu->gl);
    if (key.switches)
        uniform_int(gpu, "u_switches", (int)(key.features & key.switches));
    return !gpu->failed;
}

void gpu_compile(GpuContext *gpu, ProgramKey key) {
    if (gpu->failed)
        return;
    gpu->program = NULL; // the array of programs may move
    gpu->failed = !programs_get(&gpu->programs, &gpu->gl, key, &gpu->error);
}

static GLint changed_uniform(const GpuContext *gpu, const char *name, const void *value,
                             size_t bytes) {
    return gpu->program ? uniforms_change(&gpu->program->uniforms, name, value, bytes) : -1;
}

void uniform_int(const GpuContext *gpu, const char *name, int value) {
    GLint location = changed_uniform(gpu, name, &value, sizeof value);
    if (location >= 0)
        gpu->gl.Uniform1i(location, value);
}

void uniform_int2(const GpuContext *gpu, const char *name, int x, int y) {
    GLint values[2] = {x, y}, location = changed_uniform(gpu, name, values, sizeof values);
    if (location >= 0)
        gpu->gl.Uniform2iv(location, 1, values);
}

void uniform_int4(const GpuContext *gpu, const char *name, const GLint values[4]) {
    GLint location = changed_uniform(gpu, name, values, 4 * sizeof *values);
    if (location >= 0)
        gpu->gl.Uniform4iv(location, 1, values);
}

static void uniform_floats(const GpuContext *gpu, const char *name, const float *values,
                           size_t count, PFNGLUNIFORM4FVPROC set) {
    GLint location = changed_uniform(gpu, name, values, count * sizeof *values);
    if (location >= 0)
        set(location, 1, values);
}

void uniform_float(const GpuContext *gpu, const char *name, double value) {
    uniform_floats(gpu, name, &(float){(float)value}, 1, gpu->gl.Uniform1fv);
}

void uniform_float2(const GpuContext *gpu, const char *name, double x, double y) {
    uniform_floats(gpu, name, (float[]){(float)x, (float)y}, 2, gpu->gl.Uniform2fv);
}

void uniform_float4(const GpuContext *gpu, const char *name, const float values[4]) {
    uniform_floats(gpu, name, values, 4, gpu->gl.Uniform4fv);
}

void uniform_vec3(const GpuContext *gpu, const char *name, Vec3 value) {
    float values[3];
    vec3_store(value, values);
    uniform_floats(gpu, name, values, 3, gpu->gl.Uniform3fv);
}

void uniform_matrix(const GpuContext *gpu, const char *name, const float *row_by_row) {
    GLint location = changed_uniform(gpu, name, row_by_row, 16 * sizeof *row_by_row);
    if (location >= 0)
        gpu->gl.UniformMatrix4fv(location, 1, GL_TRUE, row_by_row);
}

void uniform_rgb(const GpuContext *gpu, const char *name, Color color) {
    uniform_vec3(gpu, name, vec3_scale((Vec3){color.r, color.g, color.b}, 1 / 255.0));
}

void gpu_fill(GpuContext *gpu, Color color) {
    ASSERT(gpu->program);
    static const float corners[3][2] = {{-1, -1}, {3, -1}, {-1, 3}};
    const Gl *gl = &gpu->gl;
    bool is_first = !gpu->fill_array;
    gl_bind_vertices(gl, &gpu->fill_array, &gpu->fill_buffer);
    if (is_first) {
        gl->BufferData(GL_ARRAY_BUFFER, sizeof corners, corners, GL_STATIC_DRAW);
        gl_describe_attribute(gl, 0, 2, GL_FLOAT, 0, 0);
    }
    uniform_rgb(gpu, "u_color", color);
    gl->DrawArrays(GL_TRIANGLES, 0, 3);
    gpu->draw_calls++;
}
