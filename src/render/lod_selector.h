// Which level of detail each entity is drawn at. Zeroed, it has no levels and waits for all that a
// frame wants, so that the frame is the same on any machine.
#pragma once

#include "core/gpu/draw_list.h"
#include "level/level.h"
#include "model/lod/lod_worker.h"

typedef struct {
    LodChain *chain; // NULL until it is first wanted
    // For the view that is being drawn.
    uint32_t in_view;
    uint32_t wanted;                  // a bit for each level
    uint8_t in_use[LOD_CHAIN_LEVELS]; // for each that is wanted, it or a finer one that there is
} MeshLods;

typedef struct {
    bool is_live; // someone is watching, and a frame does with the levels that there are
    LodWorker worker;
    ARRAY(MeshLods) meshes; // by the scene's index
    const Scene *scene;
    View view;
    double pixel_error; // in world units, one unit away
} LodSelector;

// Readies the levels for these entities. `pixels` is the setting. With no memory, full detail does.
void lod_selector_prepare(LodSelector *selector, const Level *level, const View *view,
                          double pixels, const SlotList *slots);
// For that view. It gives any entity a level that will do.
LodProvider lod_selector_provider(const LodSelector *selector);
// Call it before turning to another scene.
void lod_selector_forget(LodSelector *selector);
