#include "render/entity_buffers.h"

#include "base/bits.h"

enum { PAGE = 32, TEXELS_PER_TRANSFORM = 3 };

static const size_t SIZES[2] = {sizeof(Transform), sizeof(Paint)};

static bool create(EntityBuffers *buffers, const Gl *gl, uint32_t count, Error *error) {
    static const GLenum formats[2] = {GL_RGBA32F, GL_RGBA8};
    entity_buffers_free(buffers, gl);
    GLint texels = 0;
    gl->GetIntegerv(GL_MAX_TEXTURE_BUFFER_SIZE, &texels);
    uint32_t most = (uint32_t)texels / TEXELS_PER_TRANSFORM;
    if (count > most)
        return FAIL(error, STATUS_SYSTEM, "this OpenGL driver can hold %u entities at most", most);
    uint32_t capacity = MIN(count + count / 32 + 256, most);
    buffers->stale_pages = calloc(bits_words(capacity / PAGE + 1), sizeof *buffers->stale_pages);
    if (!buffers->stale_pages)
        return fail_memory(error);
    buffers->capacity = capacity;
    gl->GenBuffers(2, buffers->buffers);
    gl->GenTextures(2, buffers->textures);
    for (unsigned i = 0; i < 2; i++) {
        gl->BindBuffer(GL_ARRAY_BUFFER, buffers->buffers[i]);
        gl->BufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(capacity * SIZES[i]), NULL, GL_DYNAMIC_DRAW);
        gl_bind_texture(gl, UNIT_TRANSFORMS + i, buffers->textures[i]);
        gl->TexBuffer(GL_TEXTURE_BUFFER, formats[i], buffers->buffers[i]);
    }
    return true;
}

static uint64_t send(const EntityBuffers *buffers, const Gl *gl, const Scene *scene, size_t first,
                     size_t end) {
    const char *arrays[2] = {(const char *)scene->transforms, (const char *)scene->paints};
    for (int i = 0; i < 2 && first < end; i++) {
        gl->BindBuffer(GL_ARRAY_BUFFER, buffers->buffers[i]);
        gl->BufferSubData(GL_ARRAY_BUFFER, (GLintptr)(first * SIZES[i]),
                          (GLsizeiptr)((end - first) * SIZES[i]), arrays[i] + first * SIZES[i]);
    }
    return (end - first) * (SIZES[0] + SIZES[1]);
}

static uint64_t send_changes(EntityBuffers *buffers, const Gl *gl, const Scene *scene) {
    size_t page = SIZE_MAX, last = 0;
    for (uint64_t version = buffers->version; version < scene->version; version++) {
        size_t changed = scene_change(scene, version) / PAGE;
        bits_add(buffers->stale_pages, changed);
        page = MIN(page, changed);
        last = MAX(last, changed);
    }
    uint64_t sent = 0;
    for (; page <= last; page++) {
        size_t first = page;
        for (; page <= last && bits_has(buffers->stale_pages, page); page++)
            bits_remove(buffers->stale_pages, page);
        if (first < page)
            sent += send(buffers, gl, scene, first * PAGE, MIN(page * PAGE, scene->count));
    }
    return sent;
}

bool entity_buffers_update(EntityBuffers *buffers, const Gl *gl, const Scene *scene,
                           uint64_t *uploaded, Error *error) {
    bool fresh = !buffers->capacity || scene->count > buffers->capacity;
    if (fresh && !create(buffers, gl, scene->count, error))
        return false;
    if (fresh || !scene_remembers(scene, buffers->version))
        *uploaded += send(buffers, gl, scene, 0, scene->count);
    else
        *uploaded += send_changes(buffers, gl, scene);
    buffers->version = scene->version;
    gl_bind_texture(gl, UNIT_TRANSFORMS, buffers->textures[0]);
    gl_bind_texture(gl, UNIT_PAINTS, buffers->textures[1]);
    return true;
}

void entity_buffers_free(EntityBuffers *buffers, const Gl *gl) {
    gl->DeleteTextures(2, buffers->textures);
    gl->DeleteBuffers(2, buffers->buffers);
    free(buffers->stale_pages);
    *buffers = (EntityBuffers){0};
}
