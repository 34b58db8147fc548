// Packs only the entities that are about to be drawn into the GPU's entity textures, for a context
// that draws a few entities of a large scene. Shaders then know an entity by its index in the pack,
// in place of its slot. A zeroed PackedEntities is empty.
#pragma once

#include "core/base/sort.h"
#include "core/gpu/entity_textures.h"

typedef struct {
    ARRAY(uint32_t) indices; // by slot; only those of the packed entities are filled in
    ARRAY(SortPair) order;   // scratch
    // Copies of what the textures hold, so that an unchanged pack is not uploaded again.
    ARRAY(Transform) transforms;
    ARRAY(Paint) paints;
} PackedEntities;

// Packs the listed entities and their units, and binds the textures. Indices keep the order of the
// slots, by which shaders break ties. Adds the bytes sent to *uploaded, and returns false if memory
// runs out.
bool packed_entities_upload(PackedEntities *packed, EntityTextures *textures, const Gl *gl,
                            const Scene *scene, const SlotList *slots, uint64_t *uploaded);
void packed_entities_free(PackedEntities *packed);
