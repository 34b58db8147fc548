// Chooses the mesh that stands for an entity's own in outlines. A mesh may name a coarser one for
// when it is small on the screen, and that one may name another.
#pragma once

#include "core/scene/lod_provider.h"
#include "core/silhouette/outline_request.h"

enum { OUTLINE_MESH_LEVELS = 4 }; // with the entity's own, which is level 0

// Returns whether a pose for `mesh` also serves `coarser`.
bool outline_mesh_fits(const Mesh *mesh, const Mesh *coarser);
uint32_t outline_mesh_level(const Scene *scene, const View *view, Slot slot);
Mesh *outline_mesh_at(Mesh *mesh, uint32_t level);
// Returns mesh-space bounds of `mesh` in an entity's pose.
Bounds outline_bounds_of(const Scene *scene, Slot slot, const Mesh *mesh);
// Returns the rectangle on the screen of the mesh that stands for an entity; `view` chooses the
// mesh, and `grown` has the guard band. See view_screen_bounds for `slack`.
Rect outline_screen_bounds(const Scene *scene, const View *view, const View *grown, Slot slot,
                           double slack);
// Gives these meshes to a draw list. The provider borrows the request.
LodProvider outline_mesh_provider(const OutlineRequest *request);

static inline Mesh *outline_mesh_of(const Scene *scene, const View *view, Slot slot) {
    return outline_mesh_at(scene->meshes.items[scene->entities[slot].mesh],
                           outline_mesh_level(scene, view, slot));
}
