// The GPU context holds what every pass needs: the GL functions, the shader programs, and the GPU's
// copies of the scene. It belongs to one OpenGL context, which must be current for every call.
//
// Drawing happens between gpu_begin and gpu_finish, and drawing functions return no errors. The
// first failure is kept here, later drawing does nothing harmful, and gpu_finish reports it.
#pragma once

#include "core/gpu/gl_cache.h"
#include "core/gpu/packed_entities.h"
#include "core/gpu/programs.h"
#include "core/gpu/uploads.h"

// The driver's largest texture and point, in pixels, and its most samples in a texture. OpenGL 3.3
// promises only 1,024, 1 and 1. On ES the last two are 0.
typedef struct {
    int texture_side, point_side, texture_samples;
} GpuLimits;

typedef struct {
    Gl gl;
    GlCache cache; // started afresh by gpu_begin
    Programs programs;
    Uploads uploads;
    EntityTextures entities;
    PackedEntities packed;          // used only by a guest
    Program *program;               // the one in use; NULL after a failure
    GLuint fill_array, fill_buffer; // gpu_fill's triangle
    unsigned draw_calls;            // a running count
    uint64_t uploaded_bytes;        // of entities and draw lists
    GpuLimits limits;
    // It draws only outlines, into a host's frames. So it uploads only the entities that are
    // outlined, and has one set of programs and of buffers for all ring widths.
    bool is_guest;
    bool is_software; // the driver renders on the CPU
    bool failed;      // `error` holds the first failure
    Error error;
} GpuContext;

// Loads the GL functions and reads the limits, without changing any GL state. Returns false unless
// an OpenGL 3.3 or ES 3.0 context is current; there is then nothing to free.
bool gpu_init(GpuContext *gpu, GLADloadfunc load, Error *error);
void gpu_free(GpuContext *gpu);

// Forgets any earlier failure and the cached GL state. Unless this is a guest, it then updates and
// binds the GPU's copy of the entities.
void gpu_begin(GpuContext *gpu, const Scene *scene);
// Uploads the entities that a guest is about to draw, in place of the last.
void gpu_pack_entities(GpuContext *gpu, const Scene *scene, const SlotList *slots);
// Returns the number by which shaders know an entity: its slot, or its index in a guest's pack.
static inline uint32_t gpu_entity_index(const GpuContext *gpu, Slot slot) {
    return gpu->is_guest ? gpu->packed.indices.items[slot] : slot;
}
// Frees the uploads that are no longer in use. Returns false, with the first error, if anything has
// failed since gpu_begin.
bool gpu_finish(GpuContext *gpu, Error *error);
// Records a failure for gpu_finish to report. Only the first is kept.
void gpu_fail(GpuContext *gpu, const Error *error);
void gpu_fail_memory(GpuContext *gpu);
// Records a failure if the bound framebuffer is incomplete. Returns whether nothing has failed.
bool gpu_check_framebuffer(GpuContext *gpu);

// Binds a texture, uploading its image on first use. An image that is too large for the driver is
// drawn from a smaller copy.
void gpu_bind_texture(GpuContext *gpu, TextureUnit unit, const Texture *texture);
// Binds a program, compiling it on first use. Returns false if that or anything earlier has failed.
bool gpu_use(GpuContext *gpu, ProgramKey key);
// Compiles a program now, unless it has been. Call gpu_use before setting another uniform.
void gpu_compile(GpuContext *gpu, ProgramKey key);
// Each of these functions sets a uniform of the program in use, and ignores one that it lacks.
void uniform_int(const GpuContext *gpu, const char *name, int value);
void uniform_int2(const GpuContext *gpu, const char *name, int x, int y);
void uniform_int4(const GpuContext *gpu, const char *name, const GLint values[4]);
void uniform_float(const GpuContext *gpu, const char *name, double value);
void uniform_float2(const GpuContext *gpu, const char *name, double x, double y);
void uniform_float4(const GpuContext *gpu, const char *name, const float values[4]);
void uniform_vec3(const GpuContext *gpu, const char *name, Vec3 value);
void uniform_rgb(const GpuContext *gpu, const char *name, Color color);
void uniform_matrix(const GpuContext *gpu, const char *name, const float *row_by_row);

// Draws a full-screen triangle with u_color set to `color`. The program in use must have fill.vert
// as its vertex shader.
void gpu_fill(GpuContext *gpu, Color color);
