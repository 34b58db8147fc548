// Simpler meshes that are drawn in place of entities' own, with the same materials and joints.
// Zeroed, there are none.
#pragma once

#include "core/scene/scene.h"

enum { MOST_STAND_INS = 32 };

typedef struct {
    uint32_t (*level_of)(const void *context, Slot slot); // 0 for its own mesh
    Mesh *(*mesh_at)(const void *context, uint32_t mesh, uint32_t level);
    const void *context;
} StandIns;

static inline uint32_t stand_in_level(const StandIns *stand_ins, Slot slot) {
    return stand_ins->level_of ? stand_ins->level_of(stand_ins->context, slot) : 0;
}

static inline Mesh *stand_in_mesh(const StandIns *stand_ins, const Scene *scene, uint32_t mesh,
                                  uint32_t level) {
    return level ? stand_ins->mesh_at(stand_ins->context, mesh, level) : scene->meshes.items[mesh];
}
