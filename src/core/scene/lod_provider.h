// An LOD provider gives drawing code the simpler meshes that replace entities' own. A level of
// detail is posed by its original's joints. A zeroed LodProvider draws everything
// at full detail.
#pragma once

#include "core/scene/scene.h"

enum { MAX_LODS = 32 };

typedef struct {
    uint32_t (*level_of)(const void *context, Slot slot); // below level_count; 0 is the original
    Mesh *(*mesh_at)(const void *context, uint32_t mesh, uint32_t level); // for levels above 0
    const void *context;
    uint32_t level_count; // at most MAX_LODS
} LodProvider;

static inline uint32_t lod_level(const LodProvider *lods, Slot slot) {
    return lods->level_of ? lods->level_of(lods->context, slot) : 0;
}

static inline Mesh *lod_mesh(const LodProvider *lods, const Scene *scene, uint32_t mesh,
                             uint32_t level) {
    return level ? lods->mesh_at(lods->context, mesh, level) : scene->meshes.items[mesh];
}
