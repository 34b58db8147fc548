// The picker: a two-level BVH over one scene, which every ray cast and box query uses. The top
// level holds the entities, with each assembly as one. Below it, each mesh has a BVH of triangles
// that all its instances share. A zeroed Picker is ready for its first update.
#pragma once

#include "core/pick/mesh_bvh.h"
#include "core/scene/assembly.h"

// What queries leave out. An entity is judged by its unit. A zeroed PickFilter leaves out nothing.
typedef struct {
    uint32_t absent_layers;   // a unit that is only on these layers is neither hit nor blocks
    uint32_t blocking_layers; // a unit that is only on these blocks rays, but cannot be selected
    uint32_t ignored;         // the slot of a unit to treat as absent, plus 1; 0 for none
} PickFilter;

typedef struct Picker {
    const Scene *scene;    // borrowed; set by picker_update
    PickFilter filter;     // the picker's owner may set this between queries
    uint64_t version;      // the scene's version at the last update
    Bvh bvh;               // its items are slots, with empty spares past the scene's count
    ARRAY(MeshBvh) meshes; // by the scene's mesh index
    // The next update builds or refits these BVHs. There is room for every index of `meshes`.
    ARRAY(uint32_t) stale_meshes;
} Picker;

// Brings the BVHs up to date with the scene. Call it after changes and before queries. Returns
// false if memory runs out, which can happen only after entities were added, or meshes added or
// changed. The picker must then not be queried until an update succeeds.
bool picker_update(Picker *picker, const Scene *scene);
// The first half of picker_update, which updates only the meshes' BVHs.
bool picker_update_meshes(Picker *picker, const Scene *scene);
// Discards the BVHs for a mesh index, after that mesh was removed, replaced or given another skin.
void picker_invalidate_mesh(Picker *picker, uint32_t index);
// Notes that a mesh's vertices have moved, so that the next update refits its BVHs.
void picker_note_deformed(Picker *picker, uint32_t index);
void picker_free(Picker *picker);

// Returns world-space bounds around all entities that are not hidden, in any pose that they may
// take.
Bounds picker_bounds(const Picker *picker);
// Returns whether the bounds of an entity of another unit come within the world-space distance
// `margin` of this entity's. Only the units in the bit set `units`, indexed by slot, count.
bool picker_has_other_near(const Picker *picker, Slot slot, double margin, const uint64_t *units);

// Returns whether the picker has been updated since its scene last changed.
static inline bool picker_is_current(const Picker *picker) {
    return picker->scene && picker->version == picker->scene->version &&
           !picker->stale_meshes.count;
}

// Returns whether rays can hit an entity: it is alive, not hidden and not filtered out. Like
// picker_can_select, this accepts any number, such as NO_SLOT or a spare item of the BVH.
static inline bool picker_can_hit(const Picker *picker, Slot slot) {
    if (!scene_is_seen(picker->scene, slot))
        return false;
    Slot unit = scene_unit_of(picker->scene, slot);
    return picker->scene->entities[unit].layers & ~picker->filter.absent_layers &&
           unit + 1 != picker->filter.ignored;
}

// Returns whether a click or a box on an entity selects its unit.
static inline bool picker_can_select(const Picker *picker, Slot slot) {
    if (!picker_can_hit(picker, slot))
        return false;
    const Entity *unit = &picker->scene->entities[scene_unit_of(picker->scene, slot)];
    return unit->selectable && unit->layers & ~picker->filter.blocking_layers;
}

// The same for an item of the BVH. An attached part's item is empty, but may be listed in a span.
static inline bool picker_can_select_item(const Picker *picker, Slot item) {
    return picker_can_select(picker, item) && !picker->scene->entities[item].is_attached;
}
