// A cache of shader programs. Each variant, or set of features, is compiled on first use.
#pragma once

#include "core/base/error.h"
#include "core/gpu/uniforms.h"

// An embedded shader file. The build makes one for each file of shaders/: ring_row.frag is
// SHADER_RING_ROW_FRAG.
typedef struct {
    const char *name;
    const unsigned char *text;
} ShaderFile;

enum { MAX_FRAGMENT_FILES = 4 };

// A stage's source is its files joined in order. With no vertex shader, a program draws entities:
// as meshes, or with WITH_IMPOSTOR as impostors.
typedef struct {
    const ShaderFile *vertex[2], *fragment[MAX_FRAGMENT_FILES];
} ProgramSource;

// Shader files that other folders' programs use too.
extern const ShaderFile SHADER_INSTANCE_GLSL, SHADER_MESH_GLSL, SHADER_DEPTH_GLSL, SHADER_SRGB_GLSL,
    SHADER_FILL_VERT;

// Shader features. Each is a #define in the shaders, without its WITH_.
enum {
    WITH_TEXTURED = 1 << 0, // samples the base texture
    WITH_CUT_OUT = 1 << 1,  // alpha test
    WITH_LIT = 1 << 2,
    WITH_VERTEX_COLORS = 1 << 3,
    WITH_SHADED = 1 << 4,     // needs the entity's colour
    WITH_HULL = 1 << 5,       // enlarged, for the `classic` and `cad` outlines
    WITH_IDENTIFIED = 1 << 6, // needs the unit's id
    WITH_HALF_CUBE = 1 << 7,  // a cube drawn as the three faces that can be seen
    WITH_LOG_DEPTH = 1 << 8,
    WITH_MULTISAMPLED = 1 << 9,
    WITH_TESTS_HIDDEN = 1 << 10, // rings: the mask compares with the scene's depth
    WITH_TOUCHING = 1 << 11,     // rings: some units are within a ring's reach of each other
    WITH_GLOW = 1 << 12,         // rings: the `glow` style
    WITH_XRAY = 1 << 13,         // rings: hidden silhouettes are filled
    WITH_SKIPS_TILES = 1 << 14,  // rings: culls tiles that have no seed within reach
    WITH_SHAPED = 1 << 15,       // a fill keeps within a view's shape
    WITH_IMPOSTOR = 1 << 16,
    WITH_AVERAGED = 1 << 17, // uses the texture's average colour
    WITH_WIPES = 1 << 18,    // rings: zeroes tiles that only the last frame needed
    WITH_SEEDED = 1 << 19,   // rings: seeds have their own buffer
    WITH_LAYERED = 1 << 20,  // rings: a pixel blends the nearest two rings
    WITH_QUADS = 1 << 21,    // rings: tiles are quads instead of points
    WITH_EMISSIVE = 1 << 22,
    WITH_EMISSIVE_MAP = 1 << 23,
    WITH_SEE_THROUGH = 1 << 24,
    WITH_VERTEX_ALPHA = 1 << 25,
    WITH_SKIN = 1 << 26,
    WITH_MORPHS = 1 << 27,
    WITH_SAMPLED_DEPTH = 1 << 28, // rings: the scene's depth is one sample of each pixel
    WITH_REVERSED = 1 << 29,      // the scene has reversed depth
    WITH_PACKED = 1 << 30         // rings: the mask's floats are written as integer bits
};
// Rings: the mask holds each unit's bucket. The bits from here on are too large for an enum.
#define WITH_TAGGED (1u << 31)
#define WITH_LINEAR_MIX (UINT64_C(1) << 32) // see Material.mixes_linearly

typedef struct {
    const ProgramSource *source;
    uint64_t features; // WITH_ bits
    // The features that a uniform turns on and off, so that one program serves with and without
    // each. Their code is compiled in, and tests IS_GLOW, IS_XRAY and so on.
    unsigned switches;
    bool is_guest;   // defines GUEST, for what only a host's entities have
    int reach, tile; // pixels; compiled in as REACH and TILE, so that the rings' loops unroll
} ProgramKey;

// As a key's `reach`, makes REACH the uniform u_ring_reach.
enum { ANY_REACH = -1 };

typedef struct {
    ProgramKey key;
    GLuint id;
    Uniforms uniforms;
    bool has_been_used; // and so its samplers are set
} Program;

typedef ARRAY(Program) Programs;

// Returns the program for a key, which is valid until the next call. It changes no GL state.
// Returns NULL if memory runs out, or if the program does not build, when the error holds the
// driver's log.
Program *programs_get(Programs *programs, const Gl *gl, ProgramKey key, Error *error);
// Makes a program the one in use.
void program_use(Program *program, const Gl *gl);
void programs_free(Programs *programs, const Gl *gl);
