// The trees that answer questions about one scene: one over its entities, and under it one for each
// mesh, which that mesh's instances share. A zeroed Picker is ready for its first update.
#pragma once

#include "pick/tree.h"
#include "pick/triangle.h"
#include "scene/scene.h"

typedef struct {
    Tree tree;
    Triangle *triangles; // a compact copy, which spares a ray two cache misses on each
} MeshTree;

typedef struct {
    const Scene *scene;
    uint64_t version; // of the scene, when last updated
    Tree tree;        // over slots, with empty spares past the scene's count
    ARRAY(MeshTree) meshes;
} Picker;

// Catches up with the scene; call it after changes and before queries. It can fail, for want of
// memory, only when meshes or entities were added.
bool picker_update(Picker *picker, const Scene *scene);
// For a mesh that was removed from the scene.
void picker_forget_mesh(Picker *picker, uint32_t index);
void picker_free(Picker *picker);

// Of all entities, as they stand.
Bounds picker_bounds(const Picker *picker);
// Whether the bounds of any two selected entities touch, among those in `slots`.
bool picker_selected_touch(const Picker *picker, const Slot *slots, size_t count);
// The selectable and unselectable entities whose bounds meet `bounds`, until `visit` returns true.
bool picker_find_in_bounds(const Picker *picker, const Bounds *bounds,
                           bool (*visit)(void *context, Slot slot), void *context);
