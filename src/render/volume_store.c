#include "render/volume_store.h"

#include <string.h>

// At the most, 32 MB of corners, 64 MB of vertices and 10 MB of table, besides one volume.
enum { MIN_ROOM = 1 << 16, MAX_ROOM = 1 << 23, CORNERS_PER_VERTEX = 2, CORNERS_PER_PLACE = 32 };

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

bool volume_store_draft(VolumeStore *store, const VolumeKey *key, Caster *caster) {
    return caster_extrude(caster, vec3_from(key->light), key->is_mirrored, &store->draft);
}

bool volume_store_add(VolumeStore *store, Volume *place, const VolumeKey *key, Slot exporter) {
    const Caster *caster = key->caster;
    size_t before = store->new_corners.count,
           first = store->sent_vertices + store->new_vertices.count;
    if (!ARRAY_RESERVE(&store->new_vertices,
                       store->new_vertices.count + 2 * caster->points.count) ||
        !ARRAY_RESERVE(&store->new_corners, before + store->draft.count))
        return false;
    for (size_t i = 0; i < store->draft.count; i++)
        store->new_corners.items[store->new_corners.count++] =
            (uint32_t)first + store->draft.items[i];
    for (uint32_t i = 0; i < 2 * caster->points.count; i++) {
        VolumeVertex *vertex = &store->new_vertices.items[store->new_vertices.count++];
        vec3_store(caster->points.items[i / 2], vertex->position);
        vertex->mark = 2 * exporter + i % 2;
    }
    *place = (Volume){*key, (uint32_t)(store->sent_corners + before),
                      (uint32_t)(store->new_corners.count - before), exporter};
    store->volume_count++;
    store->volumes_made++;
    return true;
}

bool volume_store_has_room(const VolumeStore *store, const Caster *caster) {
    return 2 * store->volume_count < store->table.count &&
           store->sent_corners + store->new_corners.count + store->draft.count <=
               store->corner_room &&
           store->sent_vertices + store->new_vertices.count + 2 * caster->points.count <=
               store->vertex_room;
}

bool volume_store_renew(VolumeStore *store, const Gl *gl, const Caster *caster) {
    size_t room = MIN(MAX(4 * (store->corner_room + store->draft.count), MIN_ROOM), MAX_ROOM),
           places = room / CORNERS_PER_PLACE;
    if (!ARRAY_RESERVE(&store->table, places))
        return false;
    store->table.count = places;
    memset(store->table.items, 0, places * sizeof *store->table.items);
    store->corner_room = room + store->draft.count;
    store->vertex_room = room / CORNERS_PER_VERTEX + 2 * caster->points.count;
    store->volume_count = store->sent_corners = store->sent_vertices = 0;
    store->new_corners.count = store->new_vertices.count = 0;

    gl_bind_vertices(gl, &store->vertex_array, &store->vertex_buffer);
    gl->BufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(store->vertex_room * sizeof(VolumeVertex)), NULL,
                   GL_DYNAMIC_DRAW);
    gl_describe_attribute(gl, 0, 3, GL_FLOAT, sizeof(VolumeVertex), 0);
    gl->EnableVertexAttribArray(1);
    gl->VertexAttribIPointer(1, 1, GL_UNSIGNED_INT, sizeof(VolumeVertex),
                             gl_offset(offsetof(VolumeVertex, mark)));
    if (!store->corner_buffer)
        gl->GenBuffers(1, &store->corner_buffer);
    gl->BindBuffer(GL_ELEMENT_ARRAY_BUFFER, store->corner_buffer);
    gl->BufferData(GL_ELEMENT_ARRAY_BUFFER, (GLsizeiptr)(store->corner_room * sizeof(uint32_t)),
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
    gl->BufferSubData(GL_ELEMENT_ARRAY_BUFFER, (GLintptr)(store->sent_corners * sizeof(uint32_t)),
                      (GLsizeiptr)(store->new_corners.count * sizeof(uint32_t)),
                      store->new_corners.items);
    store->sent_vertices += store->new_vertices.count;
    store->sent_corners += store->new_corners.count;
    store->new_vertices.count = store->new_corners.count = 0;
}

void volume_store_free(VolumeStore *store, const Gl *gl) {
    ARRAY_FREE(&store->table);
    ARRAY_FREE(&store->draft);
    ARRAY_FREE(&store->new_vertices);
    ARRAY_FREE(&store->new_corners);
    gl->DeleteVertexArrays(1, &store->vertex_array);
    gl->DeleteBuffers(1, &store->vertex_buffer);
    gl->DeleteBuffers(1, &store->corner_buffer);
    *store = (VolumeStore){0};
}
