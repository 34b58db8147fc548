// Shader programs, compiled on first use for each set of features.
#pragma once

#include "core/base/array.h"
#include "core/base/error.h"
#include "core/gpu/gl.h"

// The build makes one for each file of shaders/: ring_row.frag is SHADER_RING_ROW_FRAG.
typedef struct {
    const char *name;
    const unsigned char *text;
} ShaderFile;

enum { MAX_FRAGMENT_FILES = 4 };

// A stage is its files joined in order. With no vertex shader, a program draws entities: as meshes,
// or with WITH_IMPOSTOR as impostors.
typedef struct {
    const ShaderFile *vertex[2], *fragment[MAX_FRAGMENT_FILES];
} ProgramSource;

// For the programs of other folders too.
extern const ShaderFile SHADER_INSTANCE_GLSL, SHADER_MESH_GLSL, SHADER_DEPTH_GLSL, SHADER_FILL_VERT;

// Each is a #define of the same name in the shaders.
enum {
    WITH_TEXTURED = 1 << 0,
    WITH_CUT_OUT = 1 << 1,
    WITH_LIT = 1 << 2,
    WITH_VERTEX_COLORS = 1 << 3,
    WITH_SHADED = 1 << 4,
    WITH_HULL = 1 << 5,
    WITH_IDENTIFIED = 1 << 6,
    WITH_HALF_CUBE = 1 << 7,
    WITH_LOG_DEPTH = 1 << 8,
    WITH_MULTISAMPLED = 1 << 9,
    WITH_TESTS_HIDDEN = 1 << 10,
    WITH_TOUCHING = 1 << 11,
    WITH_GLOW = 1 << 12,
    WITH_XRAY = 1 << 13,
    WITH_SKIPS_TILES = 1 << 14,
    WITH_SHAPED = 1 << 15,
    WITH_IMPOSTOR = 1 << 16,
    WITH_AVERAGED = 1 << 17,
    WITH_WIPES = 1 << 18,
    WITH_SEEDED = 1 << 19,
    WITH_LAYERED = 1 << 20,
    WITH_QUADS = 1 << 21,
    WITH_EMISSIVE = 1 << 22,
    WITH_EMISSIVE_MAP = 1 << 23,
    WITH_SEE_THROUGH = 1 << 24,
    WITH_VERTEX_ALPHA = 1 << 25,
    WITH_SKIN = 1 << 26,
    WITH_MORPHS = 1 << 27,
    WITH_PARTS = 1 << 28,
    WITH_REVERSED = 1 << 29,
    WITH_PACKED = 1 << 30
};
#define WITH_TAGGED (1u << 31)

typedef struct {
    const ProgramSource *source;
    unsigned features;
    int reach, tile; // constants, so that the rings' loops unroll
} ProgramKey;

typedef struct {
    ProgramKey key;
    GLuint id;
} Program;

typedef ARRAY(Program) Programs;

// 0 on failure, with the driver's log in the error.
GLuint programs_get(Programs *programs, const Gl *gl, ProgramKey key, Error *error);
void programs_free(Programs *programs, const Gl *gl);
