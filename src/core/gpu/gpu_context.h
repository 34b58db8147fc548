// What every pass needs: the GL functions, the programs, and the GPU's copies of the scene.
//
// Drawing functions return nothing. The first failure is kept here, later drawing does nothing
// harmful, and painter_finish reports it.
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
} Painter;

// Needs a current context, and changes none of its state.
bool painter_init(Painter *painter, GLADloadfunc load, Error *error);
void painter_free(Painter *painter);

// Brings the GPU's copy of the entities up to date and binds it.
void painter_begin(Painter *painter, const Scene *scene);
bool painter_finish(Painter *painter, Error *error);
// Only the first failure is kept.
void painter_fail(Painter *painter, const Error *error);
void painter_fail_memory(Painter *painter);

// One that is past the driver's limit is drawn from a smaller copy.
void painter_bind_texture(Painter *painter, TextureUnit unit, const Texture *texture);
// False once anything has failed.
bool painter_use(Painter *painter, ProgramKey key);
// These set a uniform of the program in use; one that the program lacks is ignored.
GLint painter_uniform(const Painter *painter, const char *name);
void uniform_int(const Painter *painter, const char *name, int value);
void uniform_int2(const Painter *painter, const char *name, int x, int y);
void uniform_float(const Painter *painter, const char *name, double value);
void uniform_float2(const Painter *painter, const char *name, double x, double y);
void uniform_vec3(const Painter *painter, const char *name, Vec3 value);
void uniform_rgb(const Painter *painter, const char *name, Color color);

// Covers the viewport with the program in use, whose vertex shader is fill.vert.
void painter_fill(Painter *painter, Color color);
