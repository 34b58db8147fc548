// Simpler meshes that are drawn in place of entities' own, with the same materials and joints.
// Zeroed, there are none.
#pragma once

#include "core/scene/scene.h"

enum { MAX_LODS = 32 };

typedef struct {
    uint32_t (*level_of)(const void *context, Slot slot); // 0 for its own mesh
    Mesh *(*mesh_at)(const void *context, uint32_t mesh, uint32_t level);
    const void *context;
} LodProvider;

static inline uint32_t lod_level(const LodProvider *lods, Slot slot) {
    return lods->level_of ? lods->level_of(lods->context, slot) : 0;
}

static inline Mesh *lod_mesh(const LodProvider *lods, const Scene *scene, uint32_t mesh,
                             uint32_t level) {
    return level ? lods->mesh_at(lods->context, mesh, level) : scene->meshes.items[mesh];
}
