#include "render/volume_store.h"

#include <string.h>

// At most 32 MB of indices, 64 MB of vertices and 10 MB of table, besides one volume.
enum {
    MIN_INDICES = 1 << 16,
    MAX_INDICES = 1 << 23,
    INDICES_PER_VERTEX = 2,
    INDICES_PER_ENTRY = 32
};

static bool is_same_key(const VolumeKey *a, const VolumeKey *b) {
    return a->caster == b->caster && a->pose == b->pose && a->is_mirrored == b->is_mirrored &&
           vec3_equal(vec3_from(a->light), vec3_from(b->light));
}

Volume *volume_store_find(const VolumeStore *store, const VolumeKey *key) {
    uint32_t bits[3];
    memcpy(bits, key->light, sizeof bits);
    uint64_t hash = (uintptr_t)key->caster + key->pose * 8191;
    for (int axis = 0; axis < 3; axis++)
        hash = (hash ^ bits[axis]) * 0x9E3779B97F4A7C15u;
    size_t index = (hash >> 32) % store->table.count;
    while (store->table.items[index].key.caster &&
           !is_same_key(&store->table.items[index].key, key))
        index = (index + 1) % store->table.count;
    return &store->table.items[index];
}

bool volume_store_stage(VolumeStore *store, const VolumeKey *key, Caster *caster) {
    return caster_extrude(caster, vec3_from(key->light), key->is_mirrored, &store->staged);
}

bool volume_store_add(VolumeStore *store, Volume *entry, const VolumeKey *key, Slot source) {
    const Caster *caster = key->caster;
    size_t before = store->new_indices.count,
           first = store->sent_vertices + store->new_vertices.count;
    if (!ARRAY_RESERVE(&store->new_vertices,
                       store->new_vertices.count + 2 * caster->points.count) ||
        !ARRAY_RESERVE(&store->new_indices, before + store->staged.count))
        return false;
    for (size_t i = 0; i < store->staged.count; i++)
        store->new_indices.items[store->new_indices.count++] =
            (uint32_t)first + store->staged.items[i];
    for (uint32_t i = 0; i < 2 * caster->points.count; i++) {
        VolumeVertex *vertex = &store->new_vertices.items[store->new_vertices.count++];
        vec3_store(caster->points.items[i / 2], vertex->position);
        vertex->slot_and_end = 2 * source + i % 2;
    }
    *entry = (Volume){*key, (uint32_t)(store->sent_indices + before),
                      (uint32_t)(store->new_indices.count - before), source};
    store->volume_count++;
    store->volumes_made++;
    return true;
}

bool volume_store_has_room(const VolumeStore *store, const Caster *caster) {
    size_t indices = store->sent_indices + store->new_indices.count + store->staged.count;
    size_t vertices = store->sent_vertices + store->new_vertices.count + 2 * caster->points.count;
    return 2 * store->volume_count < store->table.count && indices <= store->index_capacity &&
           vertices <= store->vertex_capacity;
}

bool volume_store_reset(VolumeStore *store, const Gl *gl, const Caster *caster) {
    size_t capacity = MIN(MAX(4 * (store->index_capacity + store->staged.count), MIN_INDICES),
                          MAX_INDICES),
           entries = capacity / INDICES_PER_ENTRY;
    if (!ARRAY_RESERVE(&store->table, entries))
        return false;
    store->table.count = entries;
    memset(store->table.items, 0, entries * sizeof *store->table.items);
    store->index_capacity = capacity + store->staged.count;
    store->vertex_capacity = capacity / INDICES_PER_VERTEX + 2 * caster->points.count;
    store->volume_count = store->sent_indices = store->sent_vertices = 0;
    store->new_indices.count = store->new_vertices.count = 0;

    gl_bind_vertices(gl, &store->vertex_array, &store->vertex_buffer);
    gl->BufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(store->vertex_capacity * sizeof(VolumeVertex)),
                   NULL, GL_DYNAMIC_DRAW);
    gl_describe_attribute(gl, 0, 3, GL_FLOAT, sizeof(VolumeVertex), 0);
    gl->EnableVertexAttribArray(1);
    gl->VertexAttribIPointer(1, 1, GL_UNSIGNED_INT, sizeof(VolumeVertex),
                             gl_offset(offsetof(VolumeVertex, slot_and_end)));
    if (!store->index_buffer)
        gl->GenBuffers(1, &store->index_buffer);
    gl->BindBuffer(GL_ELEMENT_ARRAY_BUFFER, store->index_buffer);
    gl->BufferData(GL_ELEMENT_ARRAY_BUFFER, (GLsizeiptr)(store->index_capacity * sizeof(uint32_t)),
                   NULL, GL_DYNAMIC_DRAW);
    return true;
}

void volume_store_send(VolumeStore *store, const Gl *gl) {
    gl_bind_vertices(gl, &store->vertex_array, &store->vertex_buffer);
    if (!store->new_vertices.count)
        return;
    gl->BufferSubData(GL_ARRAY_BUFFER, (GLintptr)(store->sent_vertices * sizeof(VolumeVertex)),
                      (GLsizeiptr)(store->new_vertices.count * sizeof(VolumeVertex)),
                      store->new_vertices.items);
    gl->BufferSubData(GL_ELEMENT_ARRAY_BUFFER, (GLintptr)(store->sent_indices * sizeof(uint32_t)),
                      (GLsizeiptr)(store->new_indices.count * sizeof(uint32_t)),
                      store->new_indices.items);
    store->sent_vertices += store->new_vertices.count;
    store->sent_indices += store->new_indices.count;
    store->new_vertices.count = store->new_indices.count = 0;
}

void volume_store_free(VolumeStore *store, const Gl *gl) {
    ARRAY_FREE(&store->table);
    ARRAY_FREE(&store->staged);
    ARRAY_FREE(&store->new_vertices);
    ARRAY_FREE(&store->new_indices);
    gl->DeleteVertexArrays(1, &store->vertex_array);
    gl->DeleteBuffers(1, &store->vertex_buffer);
    gl->DeleteBuffers(1, &store->index_buffer);
    *store = (VolumeStore){0};
}
