// Chooses each entity's level of detail (LOD) by screen-space error: the coarsest level that strays
// from the mesh by no more than the `detail` setting, in pixels. A worker makes levels on demand.
//
// A zeroed LodSelector is ready. Unless `is_live` is set, a frame waits for its levels, so that it
// is the same on any machine; a large mesh with few instances in view then keeps its full detail.
#pragma once

#include "core/gpu/draw_list.h"
#include "level/level.h"
#include "model/lod/lod_worker.h"

typedef struct {
    LodChain *chain; // owned; NULL until it is first wanted
    // The rest is for the view that is being drawn.
    uint32_t in_view; // how many entities have this mesh
    uint32_t wanted;  // a bit for each level
    // For each wanted level, itself or a finer one that is ready.
    uint8_t in_use[LOD_CHAIN_LEVELS];
} MeshLods;

typedef struct {
    bool is_live; // someone is watching, so a frame uses whichever levels are ready
    LodWorker worker;
    ARRAY(MeshLods) meshes; // by the scene's mesh index
    const Scene *scene;     // NULL while LODs are not in use
    View view;
    bool keeps_coverage; // see VersionedBehavior
    double pixel_error;  // the error allowed, as a world-space distance at depth 1
} LodSelector;

// Requests and collects the levels that the entities in `slots` need in a view. A `detail` of 0
// turns LODs off. If memory runs out, meshes keep their full detail.
void lod_selector_prepare(LodSelector *selector, const Level *level, const View *view,
                          const Settings *settings, const SlotList *slots);
// Returns a provider for the view that was last prepared. It gives any entity a level that is ready
// and fine enough, even one that was not in `slots`.
LodProvider lod_selector_provider(const LodSelector *selector);
// Stops the worker and frees all levels. Call it also before drawing a different scene.
void lod_selector_forget(LodSelector *selector);
