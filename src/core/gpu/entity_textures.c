#include "core/gpu/entity_textures.h"

#include "core/base/assertion.h"
#include "core/base/bits.h"

// entity_texel in shaders/core/gpu/entities.glsl must agree with the last two.
enum { ENTITIES_PER_PAGE = 32, ENTITIES_PER_ROW = 256, ROWS_PER_LAYER = 1024 };

static const struct {
    GLint format;
    GLenum type;
    size_t texels, bytes; // for each entity
} LAYOUTS[2] = {{GL_RGBA32F, GL_FLOAT, 3, sizeof(Transform)},
                {GL_RGBA8, GL_UNSIGNED_BYTE, 2, sizeof(Paint)}};

static bool create_entity_textures(EntityTextures *entities, const Gl *gl, uint32_t count) {
    entity_textures_free(entities, gl);
    uint32_t rows = (count + count / 32) / ENTITIES_PER_ROW + 2,
             layers = (rows - 1) / ROWS_PER_LAYER + 1;
    rows = MIN(rows, ROWS_PER_LAYER);
    uint32_t capacity = ENTITIES_PER_ROW * rows * layers;
    entities->stale_pages =
        calloc(bits_words(capacity / ENTITIES_PER_PAGE + 1), sizeof *entities->stale_pages);
    if (!entities->stale_pages)
        return false;
    entities->capacity = capacity;
    gl->GenTextures(2, entities->textures);
    for (unsigned i = 0; i < 2; i++) {
        gl_bind_texture(gl, UNIT_TRANSFORMS + i, entities->textures[i]);
        gl->TexImage3D(GL_TEXTURE_2D_ARRAY, 0, LAYOUTS[i].format,
                       (GLsizei)(ENTITIES_PER_ROW * LAYOUTS[i].texels), (GLsizei)rows,
                       (GLsizei)layers, 0, GL_RGBA, LAYOUTS[i].type, NULL);
        gl->TexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
        gl->TexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    }
    return true;
}

// Uploads as many entities as one call can: a part of one row, or whole rows of one layer. Returns
// how many that was.
static size_t upload_entity_block(const Gl *gl, unsigned which, const char *array, size_t first,
                                  size_t count) {
    size_t column = first % ENTITIES_PER_ROW, row = first / ENTITIES_PER_ROW % ROWS_PER_LAYER,
           layer = first / ENTITIES_PER_ROW / ROWS_PER_LAYER;
    size_t width = MIN(count, ENTITIES_PER_ROW - column), texels = LAYOUTS[which].texels;
    size_t height =
        width == ENTITIES_PER_ROW ? MIN(count / ENTITIES_PER_ROW, ROWS_PER_LAYER - row) : 1;
    gl->TexSubImage3D(GL_TEXTURE_2D_ARRAY, 0, (GLint)(column * texels), (GLint)row, (GLint)layer,
                      (GLsizei)(width * texels), (GLsizei)height, 1, GL_RGBA, LAYOUTS[which].type,
                      array + first * LAYOUTS[which].bytes);
    return width * height;
}

static uint64_t upload_entities(const EntityTextures *entities, const Gl *gl,
                                const Transform *transforms, const Paint *paints, size_t first,
                                size_t end) {
    ASSERT(end <= entities->capacity);
    const char *arrays[2] = {(const char *)transforms, (const char *)paints};
    for (unsigned i = 0; i < 2; i++) {
        gl_bind_texture(gl, UNIT_TRANSFORMS + i, entities->textures[i]);
        for (size_t at = first; at < end;)
            at += upload_entity_block(gl, i, arrays[i], at, end - at);
    }
    return (end - first) * (LAYOUTS[0].bytes + LAYOUTS[1].bytes);
}

// Uploads each run of consecutive pages that have changed. Returns the bytes sent.
static uint64_t upload_changed_entities(EntityTextures *entities, const Gl *gl,
                                        const Scene *scene) {
    size_t page = SIZE_MAX, last = 0;
    for (uint64_t version = entities->version; version < scene->version; version++) {
        size_t changed = scene_change(scene, version) / ENTITIES_PER_PAGE;
        bits_add(entities->stale_pages, changed);
        page = MIN(page, changed);
        last = MAX(last, changed);
    }
    uint64_t sent = 0;
    for (; page <= last; page++) {
        size_t first = page;
        for (; page <= last && bits_has(entities->stale_pages, page); page++)
            bits_remove(entities->stale_pages, page);
        if (first < page)
            sent += upload_entities(entities, gl, scene->transforms, scene->paints,
                                    first * ENTITIES_PER_PAGE,
                                    MIN(page * ENTITIES_PER_PAGE, scene->count));
    }
    return sent;
}

static bool has_room_for(const EntityTextures *entities, uint32_t count) {
    return entities->capacity && count <= entities->capacity;
}

bool entity_textures_fill(EntityTextures *entities, const Gl *gl, const Transform *transforms,
                          const Paint *paints, uint32_t count, uint64_t *uploaded) {
    if (!has_room_for(entities, count) && !create_entity_textures(entities, gl, count))
        return false;
    *uploaded += upload_entities(entities, gl, transforms, paints, 0, count);
    return true;
}

bool entity_textures_update(EntityTextures *entities, const Gl *gl, const Scene *scene,
                            uint64_t *uploaded) {
    if (has_room_for(entities, scene->count) && scene_journal_covers(scene, entities->version)) {
        *uploaded += upload_changed_entities(entities, gl, scene);
        entity_textures_bind(entities, gl);
    } else if (!entity_textures_fill(entities, gl, scene->transforms, scene->paints, scene->count,
                                     uploaded)) {
        return false;
    }
    entities->version = scene->version;
    return true;
}

void entity_textures_bind(const EntityTextures *entities, const Gl *gl) {
    gl_bind_texture(gl, UNIT_TRANSFORMS, entities->textures[0]);
    gl_bind_texture(gl, UNIT_PAINTS, entities->textures[1]);
}

void entity_textures_free(EntityTextures *entities, const Gl *gl) {
    gl->DeleteTextures(2, entities->textures);
    free(entities->stale_pages);
    *entities = (EntityTextures){0};
}
