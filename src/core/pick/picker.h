// The trees that answer questions about one scene: one over its entities, and under it one for each
// mesh, which that mesh's instances share. A zeroed Picker is ready for its first update.
#pragma once

#include "core/pick/skin_tree.h"
#include "core/pick/tree.h"
#include "core/scene/scene.h"

typedef struct {
    Tree tree;
    Triangle *triangles; // a compact copy, which spares a ray two cache misses on each
    SkinTree skin;       // for its posed entities
    bool is_deformed;    // since it was built or refitted
} MeshTree;

typedef struct Picker {
    const Scene *scene;
    uint64_t version; // of the scene, when last updated
    Tree tree;        // over slots, with empty spares past the scene's count
    ARRAY(MeshTree) meshes;
    size_t meshes_checked; // those before this one are up to date
} Picker;

// Catches up with the scene; call it after changes and before queries. It can fail, for want of
// memory, only when meshes or entities were added.
bool picker_update(Picker *picker, const Scene *scene);
// For an index whose mesh was removed from the scene, or has been replaced.
void picker_forget_mesh(Picker *picker, uint32_t index);
// For one whose positions have changed.
void picker_note_deformed(Picker *picker, uint32_t index);
void picker_free(Picker *picker);

// Of all entities, wherever their poses may take them.
Bounds picker_bounds(const Picker *picker);
// Whether another selected entity's bounds come within `margin` of this one's.
bool picker_has_selected_near(const Picker *picker, Slot slot, double margin);
