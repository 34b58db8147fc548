#include "core/gpu/programs.h"

#include "core/base/assertion.h"

#include <stdio.h>
#include <string.h>

enum { MAX_FILES = 1 + MAX_FRAGMENT_FILES };

extern const ShaderFile SHADER_ENTITIES_GLSL, SHADER_SKIN_GLSL, SHADER_MESH_VERT,
    SHADER_IMPOSTOR_VERT, SHADER_IMPOSTOR_GLSL;

// In the order of the WITH_ bits.
static const char *const FEATURES[] = {
    "TEXTURED",    "CUT_OUT",      "LIT",         "VERTEX_COLORS", "SHADED",        "HULL",
    "IDENTIFIED",  "HALF_CUBE",    "LOG_DEPTH",   "MULTISAMPLED",  "TESTS_HIDDEN",  "TOUCHING",
    "GLOW",        "XRAY",         "SKIPS_TILES", "SHAPED",        "IMPOSTOR",      "AVERAGED",
    "WIPES",       "SEEDED",       "LAYERED",     "QUADS",         "EMISSIVE",      "EMISSIVE_MAP",
    "SEE_THROUGH", "VERTEX_ALPHA", "SKIN",        "MORPHS",        "SAMPLED_DEPTH", "REVERSED",
    "PACKED",      "TAGGED",       "LINEAR_MIX"};

// In the order of TextureUnit.
static const char *const SAMPLERS[UNIT_COUNT] = {
    "u_texture", "u_glow_map",    "u_transforms",  "u_paints", "u_poses",
    "u_deltas",  "u_scene_depth", "u_samples",     "u_mask",   "u_cover",
    "u_seeds",   "u_extents",     "u_old_extents", "u_rows"};

#define ES_VERSION                                                                                 \
    "#version 300 es\nprecision highp float;\nprecision highp int;\nprecision highp sampler2D;\n"  \
    "precision highp usampler2D;\nprecision highp sampler2DArray;\n"

static void write_header(const Gl *gl, ProgramKey key, char *header, size_t size) {
    int used =
        snprintf(header, size, "%s%s#define TILE %d\nuniform int u_switches, u_ring_reach;\n",
                 gl_is_es(gl) ? ES_VERSION : "#version 330 core\n",
                 key.is_guest ? "#define GUEST\n" : "", key.tile);
    if (key.reach == ANY_REACH)
        used += snprintf(header + used, size - (size_t)used, "#define REACH u_ring_reach\n");
    else
        used += snprintf(header + used, size - (size_t)used, "#define REACH %d\n", key.reach);
    for (size_t bit = 0; bit < COUNT_OF(FEATURES); bit++) {
        const char *name = FEATURES[bit];
        if ((uint64_t)key.switches >> bit & 1)
            used += snprintf(header + used, size - (size_t)used,
                             "#define %s\n#define IS_%s ((u_switches >> %d & 1) != 0)\n", name,
                             name, (int)bit);
        else if (key.features >> bit & 1)
            used += snprintf(header + used, size - (size_t)used, "#define %s\n#define IS_%s true\n",
                             name, name);
    }
    ASSERT((size_t)used < size);
}

static bool compile_and_attach(const Gl *gl, GLuint program, GLenum stage, const char *header,
                               const ShaderFile *const files[MAX_FILES], Error *error) {
    const char *texts[2 + MAX_FILES] = {header, (const char *)SHADER_ENTITIES_GLSL.text};
    int count = 0;
    for (; count < MAX_FILES && files[count]; count++)
        texts[2 + count] = (const char *)files[count]->text;
    GLuint shader = gl->CreateShader(stage);
    gl->ShaderSource(shader, 2 + count, texts, NULL);
    gl->CompileShader(shader);
    GLint compiled = 0;
    char log[1024] = "";
    gl->GetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    gl->GetShaderInfoLog(shader, sizeof log, NULL, log);
    gl->AttachShader(program, shader);
    gl->DeleteShader(shader);
    return compiled || FAIL(error, STATUS_SYSTEM, "shader %s: %s", files[count - 1]->name, log);
}

static bool build_program(const Gl *gl, GLuint program, ProgramKey key, Error *error) {
    char header[2048], log[1024] = "";
    write_header(gl, key, header, sizeof header);
    const ShaderFile *vertex[MAX_FILES] = {key.source->vertex[0], key.source->vertex[1]},
                     *fragment[MAX_FILES] = {NULL};
    bool draws_entities = !vertex[0];
    memcpy(fragment + (draws_entities ? 1 : 0), key.source->fragment, sizeof key.source->fragment);
    if (draws_entities) {
        vertex[0] = &SHADER_SKIN_GLSL;
        vertex[1] = &SHADER_INSTANCE_GLSL;
        vertex[2] = &SHADER_SRGB_GLSL;
        vertex[3] = key.features & WITH_IMPOSTOR ? &SHADER_IMPOSTOR_VERT : &SHADER_MESH_VERT;
        fragment[0] = key.features & WITH_IMPOSTOR ? &SHADER_IMPOSTOR_GLSL : &SHADER_MESH_GLSL;
    }
    if (!compile_and_attach(gl, program, GL_VERTEX_SHADER, header, vertex, error) ||
        !compile_and_attach(gl, program, GL_FRAGMENT_SHADER, header, fragment, error))
        return false;
    gl->LinkProgram(program);
    GLint linked = 0;
    gl->GetProgramiv(program, GL_LINK_STATUS, &linked);
    gl->GetProgramInfoLog(program, sizeof log, NULL, log);
    return linked || FAIL(error, STATUS_SYSTEM, "shader %s does not link: %s",
                          key.source->fragment[0]->name, log);
}

static bool same_key(ProgramKey a, ProgramKey b) {
    return a.source == b.source && (a.features | a.switches) == (b.features | b.switches) &&
           a.switches == b.switches && a.is_guest == b.is_guest && a.reach == b.reach &&
           a.tile == b.tile;
}

static void free_program(Program *program, const Gl *gl) {
    gl->DeleteProgram(program->id);
    ARRAY_FREE(&program->uniforms);
}

Program *programs_get(Programs *programs, const Gl *gl, ProgramKey key, Error *error) {
    ASSERT(key.source && key.source->fragment[0]);
    for (size_t i = 0; i < programs->count; i++)
        if (same_key(programs->items[i].key, key))
            return &programs->items[i];
    Program program = {.key = key, .id = gl->CreateProgram()};
    if (build_program(gl, program.id, key, error)) {
        if (uniforms_read(&program.uniforms, gl, program.id) && ARRAY_PUSH(programs, program))
            return &programs->items[programs->count - 1];
        fail_memory(error);
    }
    free_program(&program, gl);
    return NULL;
}

void program_use(Program *program, const Gl *gl) {
    gl->UseProgram(program->id);
    for (GLint unit = 0; !program->has_been_used && unit < UNIT_COUNT; unit++) {
        GLint location = uniforms_change(&program->uniforms, SAMPLERS[unit], &unit, sizeof unit);
        if (location >= 0)
            gl->Uniform1i(location, unit);
    }
    program->has_been_used = true;
}

void programs_free(Programs *programs, const Gl *gl) {
    for (size_t i = 0; i < programs->count; i++)
        free_program(&programs->items[i], gl);
    ARRAY_FREE(programs);
}
