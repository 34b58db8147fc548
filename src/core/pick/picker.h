// The trees that answer questions about one scene: one over its entities, and under it one for each
// mesh, which that mesh's instances share. A zeroed Picker is ready for its first update.
#pragma once

#include "core/pick/bvh.h"
#include "core/pick/skin_bvh.h"
#include "core/scene/scene.h"

typedef struct {
    Bvh bvh;
    Triangle *triangles; // a compact copy, which spares a ray two cache misses on each
    SkinBvh skin;        // for its posed entities
    bool is_deformed;    // since it was built or refitted
    bool is_queued;      // The picker's `stale_meshes` holds this tree's index.
} MeshBvh;

// What queries leave out, by each entity's unit. Zeroed, it leaves out nothing.
typedef struct {
    uint32_t absent_layers;   // one with no other layer is not there
    uint32_t blocking_layers; // one with no other blocks, but is not taken
    uint32_t ignored;         // a slot plus one
} PickFilter;

typedef struct Picker {
    const Scene *scene;
    PickFilter filter; // for its owner to set
    uint64_t version;  // of the scene, when last updated
    Bvh bvh;           // over slots, with empty spares past the scene's count
    ARRAY(MeshBvh) meshes;
    // The next update builds or refits these trees. There is room for every index of `meshes`.
    ARRAY(uint32_t) stale_meshes;
} Picker;

// Catches up with the scene; call it after changes and before queries. It can fail, for want of
// memory, only when meshes or entities were added.
bool picker_update(Picker *picker, const Scene *scene);
// For an index whose mesh was removed from the scene, or has been replaced.
void picker_invalidate_mesh(Picker *picker, uint32_t index);
// For one whose positions have changed.
void picker_note_deformed(Picker *picker, uint32_t index);
void picker_free(Picker *picker);

// Of all entities, wherever their poses may take them.
Bounds picker_bounds(const Picker *picker);
// Whether the bounds of another of `units`, which has a bit for each slot, come within `margin` of
// this entity's.
bool picker_has_other_near(const Picker *picker, Slot slot, double margin, const uint64_t *units);

// Whether the picker has been updated since its scene last changed, as every query requires.
static inline bool picker_is_current(const Picker *picker) {
    return picker->scene && picker->version == picker->scene->version &&
           !picker->stale_meshes.count;
}

// Both take any number, such as NO_SLOT or one of the tree's spares.
static inline bool picker_can_hit(const Picker *picker, Slot slot) {
    if (!scene_is_seen(picker->scene, slot))
        return false;
    Slot unit = scene_unit_of(picker->scene, slot);
    return picker->scene->entities[unit].layers & ~picker->filter.absent_layers &&
           unit + 1 != picker->filter.ignored;
}

// Whether a click or a box on it takes its unit.
static inline bool picker_can_select(const Picker *picker, Slot slot) {
    if (!picker_can_hit(picker, slot))
        return false;
    const Entity *unit = &picker->scene->entities[scene_unit_of(picker->scene, slot)];
    return unit->selectable && unit->layers & ~picker->filter.blocking_layers;
}
