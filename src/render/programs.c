#include "render/programs.h"

#include <stdio.h>
#include <string.h>

enum { MOST_FILES = 4 };

// A stage is its files joined in order. With no vertex shader named, a program draws entities: as
// meshes, or with WITH_SPRITE as sprites.
static const struct {
    const char *vertex[2], *fragment[MOST_FILES - 1];
} SOURCES[] = {
    [PROGRAM_SCENE] = {{NULL}, {"depth.glsl", "scene.frag"}},
    [PROGRAM_SPECK] = {{"instance.glsl", "speck.vert"}, {"speck.frag"}},
    [PROGRAM_MARK] = {{NULL}, {"mark.frag"}},
    [PROGRAM_HULL] = {{NULL}, {"hull.frag"}},
    [PROGRAM_RING_MASK] = {{NULL}, {"depth.glsl", "ring.glsl", "ring_mask.frag"}},
    [PROGRAM_RING_COVER] = {{NULL}, {"ring.glsl", "ring_cover.frag"}},
    [PROGRAM_RING_ERASE] = {{"tile.vert"}, {"ring_erase.frag"}},
    [PROGRAM_RING_RESOLVE] = {{"tile.vert"}, {"ring.glsl", "ring_resolve.frag"}},
    [PROGRAM_RING_SEED] = {{"tile.vert"}, {"ring.glsl", "ring_seed.frag"}},
    [PROGRAM_RING_EXTENT] = {{"fill.vert"}, {"ring.glsl", "ring_extent.frag"}},
    [PROGRAM_RING_ROW] = {{"tile.vert"}, {"ring.glsl", "ring_row.frag"}},
    [PROGRAM_RING_COLUMN] = {{"tile.vert"}, {"ring.glsl", "ring_paint.glsl", "ring_column.frag"}},
    [PROGRAM_RING_SEAM] = {{"tile.vert"}, {"ring.glsl", "ring_paint.glsl", "ring_seam.frag"}},
    [PROGRAM_FILL] = {{"fill.vert"}, {"fill.frag"}},
    [PROGRAM_VOLUME] = {{"volume.vert"}, {"mesh.glsl", "depth.glsl", "volume.frag"}},
    [PROGRAM_OVERLAY] = {{"overlay.vert"}, {"overlay.frag"}},
};

static const char *const FEATURES[] = {
    "TEXTURED",   "CUT_OUT",   "LIT",         "VERTEX_COLORS", "SHADED",       "HULL",
    "IDENTIFIED", "HALF_CUBE", "LOG_DEPTH",   "MULTISAMPLED",  "TESTS_HIDDEN", "TOUCHING",
    "GLOW",       "XRAY",      "SKIPS_TILES", "SHAPED",        "SPRITE",       "AVERAGED",
    "WIPES",      "SEEDED",    "LAYERED",     "QUADS"};

static const char *const SAMPLERS[UNIT_COUNT] = {
    "u_texture", "u_transforms", "u_paints",  "u_scene_depth", "u_samples", "u_mask",
    "u_cover",   "u_seeds",      "u_extents", "u_old_extents", "u_rows"};

static const char *file_text(const char *name) {
    const ShaderFile *file = SHADER_FILES;
    while (file->name && strcmp(file->name, name) != 0)
        file++;
    return file->name ? (const char *)file->text : "#error this file is not in the build\n";
}

static void write_header(ProgramKey key, char *header, size_t size) {
    int used = snprintf(header, size, "#version 330 core\n#define REACH %d\n#define TILE %d\n",
                        key.reach, key.tile);
    for (size_t bit = 0; bit < COUNT_OF(FEATURES); bit++)
        if (key.features >> bit & 1)
            used += snprintf(header + used, size - (size_t)used, "#define %s\n", FEATURES[bit]);
}

static bool attach(const Gl *gl, GLuint program, GLenum stage, const char *header,
                   const char *const files[MOST_FILES], Error *error) {
    const char *texts[2 + MOST_FILES] = {header, file_text("entities.glsl")};
    int count = 0;
    for (; count < MOST_FILES && files[count]; count++)
        texts[2 + count] = file_text(files[count]);
    GLuint shader = gl->CreateShader(stage);
    gl->ShaderSource(shader, 2 + count, texts, NULL);
    gl->CompileShader(shader);
    GLint compiled = 0;
    char log[1024] = "";
    gl->GetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    gl->GetShaderInfoLog(shader, sizeof log, NULL, log);
    gl->AttachShader(program, shader);
    gl->DeleteShader(shader);
    return compiled || FAIL(error, STATUS_SYSTEM, "shader %s: %s", files[count - 1], log);
}

static bool build(const Gl *gl, GLuint program, ProgramKey key, Error *error) {
    char header[512], log[1024] = "";
    write_header(key, header, sizeof header);
    const char *vertex[MOST_FILES] = {SOURCES[key.name].vertex[0], SOURCES[key.name].vertex[1]},
               *fragment[MOST_FILES] = {NULL};
    memcpy(fragment + !vertex[0], SOURCES[key.name].fragment, sizeof SOURCES[key.name].fragment);
    if (!vertex[0]) {
        vertex[0] = "instance.glsl";
        vertex[1] = key.features & WITH_SPRITE ? "sprite.vert" : "mesh.vert";
        fragment[0] = key.features & WITH_SPRITE ? "sprite.glsl" : "mesh.glsl";
    }
    if (!attach(gl, program, GL_VERTEX_SHADER, header, vertex, error) ||
        !attach(gl, program, GL_FRAGMENT_SHADER, header, fragment, error))
        return false;
    gl->LinkProgram(program);
    GLint linked = 0;
    gl->GetProgramiv(program, GL_LINK_STATUS, &linked);
    gl->GetProgramInfoLog(program, sizeof log, NULL, log);
    if (!linked)
        return FAIL(error, STATUS_SYSTEM, "shader %s does not link: %s",
                    SOURCES[key.name].fragment[0], log);
    gl->UseProgram(program);
    for (int unit = 0; unit < UNIT_COUNT; unit++)
        gl->Uniform1i(gl->GetUniformLocation(program, SAMPLERS[unit]), unit);
    return true;
}

GLuint programs_get(Programs *programs, const Gl *gl, ProgramKey key, Error *error) {
    for (size_t i = 0; i < programs->count; i++)
        if (memcmp(&programs->items[i].key, &key, sizeof key) == 0)
            return programs->items[i].id;
    Program program = {key, gl->CreateProgram()};
    if (build(gl, program.id, key, error) && (ARRAY_PUSH(programs, program) || fail_memory(error)))
        return program.id;
    gl->DeleteProgram(program.id);
    return 0;
}

void programs_free(Programs *programs, const Gl *gl) {
    for (size_t i = 0; i < programs->count; i++)
        gl->DeleteProgram(programs->items[i].id);
    ARRAY_FREE(programs);
}
