#include "core/pick/picker.h"

#include "core/base/assertion.h"
#include "core/base/bits.h"

enum { SLOTS_PER_SPARE_ITEM = 64 };

static void queue_mesh_bvh(Picker *picker, uint32_t index) {
    ASSERT(index < picker->scene->meshes.count);
    ASSERT(picker->meshes.items[index].is_queued ||
           picker->stale_meshes.count < picker->stale_meshes.capacity);
    if (!picker->meshes.items[index].is_queued)
        picker->stale_meshes.items[picker->stale_meshes.count++] = index;
    picker->meshes.items[index].is_queued = true;
}

bool picker_update_meshes(Picker *picker, const Scene *scene) {
    picker->scene = scene;
    if (!ARRAY_RESERVE(&picker->meshes, scene->meshes.count) ||
        !ARRAY_RESERVE(&picker->stale_meshes, scene->meshes.count))
        return false;
    for (; picker->meshes.count < scene->meshes.count; picker->meshes.count++) {
        picker->meshes.items[picker->meshes.count] = (MeshBvh){0};
        queue_mesh_bvh(picker, (uint32_t)picker->meshes.count);
    }
    for (; picker->stale_meshes.count; picker->stale_meshes.count--) {
        uint32_t index = picker->stale_meshes.items[picker->stale_meshes.count - 1];
        const Mesh *mesh = scene->meshes.items[index];
        if (mesh && !mesh_bvh_update(&picker->meshes.items[index], mesh))
            return false;
        picker->meshes.items[index].is_queued = false;
    }
    return true;
}

// The BVH gets spare, empty items, so that adding an entity usually needs only a refit.
static bool rebuild_entity_bvh(Picker *picker) {
    const Scene *scene = picker->scene;
    uint32_t count = scene->count + scene->count / SLOTS_PER_SPARE_ITEM + BVH_WIDTH;
    Bounds *bounds = NULL;
    if (!BLOCK_RESIZE(bounds, count))
        return false;
    for (Slot slot = 0; slot < count; slot++)
        bounds[slot] = assembly_bounds_of(scene, slot);
    bool built = bvh_build(&picker->bvh, bounds, count, true);
    free(bounds);
    return built;
}

// Refits the slots that the journal lists, or every slot if the journal no longer goes back so far.
static void refit_entity_bvh(Picker *picker) {
    ASSERT(picker->scene->count <= picker->bvh.item_count);
    const Scene *scene = picker->scene;
    bool journalled = scene_journal_covers(scene, picker->version);
    uint64_t changes = journalled ? scene->version - picker->version : scene->count;
    for (uint64_t i = 0; i < changes; i++) {
        Slot slot = journalled ? scene_change(scene, picker->version + i) : (Slot)i;
        Bounds bounds = assembly_bounds_of(scene, slot);
        bvh_move_item(&picker->bvh, slot, &bounds);
    }
    bvh_refit(&picker->bvh);
    // A failed rebuild is harmless: the refitted BVH is slower, but still gives the right answers.
    if (bvh_needs_rebuild(&picker->bvh))
        rebuild_entity_bvh(picker);
}

bool picker_update(Picker *picker, const Scene *scene) {
    if (!picker_update_meshes(picker, scene))
        return false;
    if (scene->count > picker->bvh.item_count) {
        if (!rebuild_entity_bvh(picker))
            return false;
    } else if (picker->version != scene->version) {
        refit_entity_bvh(picker);
    }
    picker->version = scene->version;
    return true;
}

void picker_invalidate_mesh(Picker *picker, uint32_t index) {
    if (index >= picker->meshes.count)
        return;
    mesh_bvh_free(&picker->meshes.items[index]);
    queue_mesh_bvh(picker, index);
}

void picker_note_deformed(Picker *picker, uint32_t index) {
    if (index < picker->meshes.count)
        queue_mesh_bvh(picker, index);
}

void picker_free(Picker *picker) {
    for (uint32_t i = 0; i < picker->meshes.count; i++)
        mesh_bvh_free(&picker->meshes.items[i]);
    ARRAY_FREE(&picker->meshes);
    ARRAY_FREE(&picker->stale_meshes);
    bvh_free(&picker->bvh);
    *picker = (Picker){0};
}

Bounds picker_bounds(const Picker *picker) {
    return picker->bvh.node_count ? bvh_node_bounds(picker->bvh.nodes) : BOUNDS_EMPTY;
}

typedef struct {
    const Scene *scene;
    Slot self;
    const uint64_t *units;
    Bounds bounds;
} NeighbourSearch;

static bool is_neighbour(void *context, Slot slot) {
    const NeighbourSearch *search = context;
    Slot unit = scene_unit_of(search->scene, slot);
    if (unit == search->self || !bits_has(search->units, unit))
        return false;
    if (!search->scene->entities[slot].is_assembly)
        return true;
    assembly_place(search->scene, slot);
    for (Slot member = slot; member != NO_SLOT;
         member = assembly_next(search->scene, slot, member)) {
        Bounds bounds = scene_pose_bounds_of(search->scene, member);
        if (bounds_overlap(&bounds, &search->bounds))
            return true;
    }
    return false;
}

bool picker_has_other_near(const Picker *picker, Slot slot, double margin, const uint64_t *units) {
    ASSERT(picker_is_current(picker));
    Bounds reach = scene_pose_bounds_of(picker->scene, slot),
           bounds = bounds_grown(&reach, (float)margin);
    return bvh_find_in_bounds(
        &picker->bvh, &bounds, is_neighbour,
        &(NeighbourSearch){picker->scene, scene_unit_of(picker->scene, slot), units, bounds});
}
