#include "core/gpu/entity_textures.h"

#include "core/base/bits.h"

// shaders/core/gpu/entities.glsl has the last two too.
enum { PAGE = 32, ROW = 256, LAYER_ROWS = 1024 };

static const struct {
    GLint format;
    GLenum type;
    size_t texels, bytes; // for each entity
} LAYOUTS[2] = {{GL_RGBA32F, GL_FLOAT, 3, sizeof(Transform)},
                {GL_RGBA8, GL_UNSIGNED_BYTE, 2, sizeof(Paint)}};

static bool create(EntityTextures *resident, const Gl *gl, uint32_t count, Error *error) {
    entity_textures_free(resident, gl);
    uint32_t rows = (count + count / 32) / ROW + 2, layers = (rows - 1) / LAYER_ROWS + 1;
    rows = MIN(rows, LAYER_ROWS);
    uint32_t capacity = ROW * rows * layers;
    resident->stale_pages = calloc(bits_words(capacity / PAGE + 1), sizeof *resident->stale_pages);
    if (!resident->stale_pages)
        return fail_memory(error);
    resident->capacity = capacity;
    gl->GenTextures(2, resident->textures);
    for (unsigned i = 0; i < 2; i++) {
        gl_bind_texture(gl, UNIT_TRANSFORMS + i, resident->textures[i]);
        gl->TexImage3D(GL_TEXTURE_2D_ARRAY, 0, LAYOUTS[i].format,
                       (GLsizei)(ROW * LAYOUTS[i].texels), (GLsizei)rows, (GLsizei)layers, 0,
                       GL_RGBA, LAYOUTS[i].type, NULL);
        gl->TexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
        gl->TexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    }
    return true;
}

// A part of one row, or whole rows of one layer. Returns how many entities that is.
static size_t send_block(const Gl *gl, unsigned which, const char *array, size_t first,
                         size_t count) {
    size_t column = first % ROW, row = first / ROW % LAYER_ROWS, layer = first / ROW / LAYER_ROWS;
    size_t width = MIN(count, ROW - column), texels = LAYOUTS[which].texels;
    size_t height = width == ROW ? MIN(count / ROW, LAYER_ROWS - row) : 1;
    gl->TexSubImage3D(GL_TEXTURE_2D_ARRAY, 0, (GLint)(column * texels), (GLint)row, (GLint)layer,
                      (GLsizei)(width * texels), (GLsizei)height, 1, GL_RGBA, LAYOUTS[which].type,
                      array + first * LAYOUTS[which].bytes);
    return width * height;
}

static uint64_t send(const EntityTextures *resident, const Gl *gl, const Scene *scene, size_t first,
                     size_t end) {
    const char *arrays[2] = {(const char *)scene->transforms, (const char *)scene->paints};
    for (unsigned i = 0; i < 2; i++) {
        gl_bind_texture(gl, UNIT_TRANSFORMS + i, resident->textures[i]);
        for (size_t at = first; at < end;)
            at += send_block(gl, i, arrays[i], at, end - at);
    }
    return (end - first) * (LAYOUTS[0].bytes + LAYOUTS[1].bytes);
}

static uint64_t send_changes(EntityTextures *resident, const Gl *gl, const Scene *scene) {
    size_t page = SIZE_MAX, last = 0;
    for (uint64_t version = resident->version; version < scene->version; version++) {
        size_t changed = scene_change(scene, version) / PAGE;
        bits_add(resident->stale_pages, changed);
        page = MIN(page, changed);
        last = MAX(last, changed);
    }
    uint64_t sent = 0;
    for (; page <= last; page++) {
        size_t first = page;
        for (; page <= last && bits_has(resident->stale_pages, page); page++)
            bits_remove(resident->stale_pages, page);
        if (first < page)
            sent += send(resident, gl, scene, first * PAGE, MIN(page * PAGE, scene->count));
    }
    return sent;
}

bool entity_textures_update(EntityTextures *resident, const Gl *gl, const Scene *scene,
                            uint64_t *uploaded, Error *error) {
    bool fresh = !resident->capacity || scene->count > resident->capacity;
    if (fresh && !create(resident, gl, scene->count, error))
        return false;
    if (fresh || !scene_remembers(scene, resident->version))
        *uploaded += send(resident, gl, scene, 0, scene->count);
    else
        *uploaded += send_changes(resident, gl, scene);
    resident->version = scene->version;
    gl_bind_texture(gl, UNIT_TRANSFORMS, resident->textures[0]);
    gl_bind_texture(gl, UNIT_PAINTS, resident->textures[1]);
    return true;
}

void entity_textures_free(EntityTextures *resident, const Gl *gl) {
    gl->DeleteTextures(2, resident->textures);
    free(resident->stale_pages);
    *resident = (EntityTextures){0};
}
