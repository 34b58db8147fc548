#include "core/gpu/packed_entities.h"

#include <string.h>

// Sorts the entities and their units by slot. A unit may be in the result twice.
static bool sort_with_units(PackedEntities *packed, const Scene *scene, const SlotList *slots) {
    size_t count = 0, most = 2 * slots->count;
    if (!ARRAY_RESERVE(&packed->order, 2 * most))
        return false;
    SortPair *order = packed->order.items;
    Slot last_unit = NO_SLOT;
    for (size_t i = 0; i < slots->count; i++) {
        Slot slot = slots->items[i], unit = scene_unit_of(scene, slot);
        order[count++] = (SortPair){.key = slot};
        if (unit != slot && unit != last_unit)
            order[count++] = (SortPair){.key = unit};
        last_unit = unit;
    }
    sort_pairs(order, order + count, count);
    packed->order.count = count;
    return true;
}

// Copies `bytes`, and returns whether `to` held anything else. Unless `was_set`, it is not read.
static bool copy_if_different(void *to, const void *from, size_t bytes, bool was_set) {
    if (was_set && memcmp(to, from, bytes) == 0)
        return false;
    memcpy(to, from, bytes);
    return true;
}

// Returns whether the pack differs from the last.
static bool fill_pack(PackedEntities *packed, const Scene *scene) {
    bool differs = false;
    uint32_t count = 0;
    for (size_t i = 0; i < packed->order.count; i++) {
        Slot slot = packed->order.items[i].key;
        if (i && slot == packed->order.items[i - 1].key)
            continue;
        bool was_set = count < packed->transforms.count;
        differs |= copy_if_different(&packed->transforms.items[count], &scene->transforms[slot],
                                     sizeof(Transform), was_set);
        differs |= copy_if_different(&packed->paints.items[count], &scene->paints[slot],
                                     sizeof(Paint), was_set);
        packed->indices.items[slot] = count++;
    }
    packed->transforms.count = packed->paints.count = count;
    return differs;
}

bool packed_entities_upload(PackedEntities *packed, EntityTextures *textures, const Gl *gl,
                            const Scene *scene, const SlotList *slots, uint64_t *uploaded) {
    if (!sort_with_units(packed, scene, slots) || !ARRAY_RESERVE(&packed->indices, scene->count) ||
        !ARRAY_RESERVE(&packed->transforms, packed->order.count) ||
        !ARRAY_RESERVE(&packed->paints, packed->order.count))
        return false;
    if (!fill_pack(packed, scene) && textures->capacity) {
        entity_textures_bind(textures, gl);
        return true;
    }
    return entity_textures_fill(textures, gl, packed->transforms.items, packed->paints.items,
                                (uint32_t)packed->transforms.count, uploaded);
}

void packed_entities_free(PackedEntities *packed) {
    ARRAY_FREE(&packed->indices);
    ARRAY_FREE(&packed->order);
    ARRAY_FREE(&packed->transforms);
    ARRAY_FREE(&packed->paints);
}
