#include "replay/record/fingerprint.h"

#include <string.h>

#define FNV_OFFSET_BASIS 0xCBF29CE484222325u
#define FNV_PRIME 0x100000001B3u

static void add_bytes(uint64_t *hash, const void *bytes, size_t count) {
    for (size_t i = 0; i < count; i++)
        *hash = (*hash ^ ((const unsigned char *)bytes)[i]) * FNV_PRIME;
}

static void add_entities(uint64_t *hash, const Level *level) {
    const Scene *scene = &level->scene;
    add_bytes(hash, level->names.pool.bytes, level->names.pool.length);
    add_bytes(hash, scene->transforms, scene->count * sizeof *scene->transforms);
    add_bytes(hash, scene->paints, scene->count * sizeof *scene->paints);
    add_bytes(hash, level->team_of.items, level->team_of.count * sizeof *level->team_of.items);
    for (Slot slot = 0; slot < scene->count; slot++) {
        const Entity *entity = &scene->entities[slot];
        ClipTime clip_time = animator_clip_time(level->animator, scene, slot);
        const double traits[] = {entity->mesh,     entity->kind,   entity->priority,
                                 entity->speed,    entity->layers, entity->selectable,
                                 entity->selected, clip_time.clip, clip_time.frame};
        unsigned char bytes[sizeof traits];
        memcpy(bytes, traits, sizeof traits);
        add_bytes(hash, bytes, sizeof bytes);
    }
}

uint64_t level_fingerprint(const Level *level) {
    uint64_t hash = FNV_OFFSET_BASIS;
    add_entities(&hash, level);
    for (size_t i = 0; i < level->scene.meshes.count; i++) {
        const Mesh *mesh = level->scene.meshes.items[i];
        add_bytes(&hash, mesh->vertices, mesh->vertex_count * sizeof *mesh->vertices);
    }
    const Heightmap *hills = &level->heightmap;
    add_bytes(&hash, hills->heights,
              (size_t)hills->columns * (size_t)hills->rows * sizeof *hills->heights);
    for (size_t i = 0; i < level->settings.count; i++) {
        const Assignment *setting = &level->settings.items[i];
        add_bytes(&hash, setting->key, strlen(setting->key) + 1);
        add_bytes(&hash, setting->value, strlen(setting->value) + 1);
    }
    add_bytes(&hash, &level->camera, sizeof level->camera);
    return hash;
}
