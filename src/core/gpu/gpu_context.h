// What every pass needs: the GL functions, the programs, and the GPU's copies of the scene.
//
// Drawing functions return nothing. The first failure is kept here, later drawing does nothing
// harmful, and gpu_finish reports it.
#pragma once

#include "core/gpu/entity_textures.h"
#include "core/gpu/programs.h"
#include "core/gpu/uploads.h"

// The driver's. OpenGL 3.3 promises no more than 1,024, 1 and 1.
typedef struct {
    int texture_side, point_side, texture_samples;
} Limits;

typedef struct {
    Gl gl;
    Programs programs;
    Uploads uploads;
    EntityTextures entities;
    GLuint program, fill_array, fill_buffer;
    unsigned draw_calls;
    uint64_t uploaded_bytes; // of entities and draw lists
    Limits limits;
    bool is_software, failed;
    Error error;
} GpuContext;

// Needs a current context, and changes none of its state.
bool gpu_init(GpuContext *gpu, GLADloadfunc load, Error *error);
void gpu_free(GpuContext *gpu);

// Brings the GPU's copy of the entities up to date and binds it.
void gpu_begin(GpuContext *gpu, const Scene *scene);
bool gpu_finish(GpuContext *gpu, Error *error);
// Only the first failure is kept.
void gpu_fail(GpuContext *gpu, const Error *error);
void gpu_fail_memory(GpuContext *gpu);

// One that is past the driver's limit is drawn from a smaller copy.
void gpu_bind_texture(GpuContext *gpu, TextureUnit unit, const Texture *texture);
// False once anything has failed.
bool gpu_use(GpuContext *gpu, ProgramKey key);
// These set a uniform of the program in use; one that the program lacks is ignored.
GLint gpu_uniform(const GpuContext *gpu, const char *name);
void uniform_int(const GpuContext *gpu, const char *name, int value);
void uniform_int2(const GpuContext *gpu, const char *name, int x, int y);
void uniform_float(const GpuContext *gpu, const char *name, double value);
void uniform_float2(const GpuContext *gpu, const char *name, double x, double y);
void uniform_vec3(const GpuContext *gpu, const char *name, Vec3 value);
void uniform_rgb(const GpuContext *gpu, const char *name, Color color);

// Covers the viewport with the program in use, whose vertex shader is fill.vert.
void gpu_fill(GpuContext *gpu, Color color);
