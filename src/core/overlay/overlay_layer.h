// The units of one layer of one draw, as an overlay rasterises them; see outline_layers.h.
// Rectangles are in the pixels of its ScreenMap. A zeroed OverlayLayer is empty.
#pragma once

#include "core/overlay/unit_mask.h"
#include "core/silhouette/outline_layers.h"
#include "core/silhouette/ranks.h"

typedef struct {
    Slot slot;
    Rect rect;
    float least_closeness;
    Color color;
    bool is_spared;        // no other unit's ring paints on it
    bool is_redrawn;       // in this frame; the rest of the image is as it was
    bool may_be_hidden;    // an occluder's rectangle overlaps it, and that may be in front
    bool is_stamped;       // see ring_stamps.h
    bool is_in_mask;       // it is redrawn, and it or a unit near it is not stamped
    uint32_t lowest_rank;  // of its entities
    uint64_t signature;    // of its entities, and of all that may hide them
    Silhouette silhouette; // only if it is in the mask
} OverlayUnit;

// One of a unit's entities.
typedef struct {
    Slot slot;
    uint32_t unit; // an index into the layer's units
    Rect rect;
    Mesh *mesh;       // its own, or the one that stands for that in outlines
    float flat_depth; // if the layer is flat
} OverlayEntity;

typedef struct {
    const OutlineRequest *request;
    ScreenMap map;
    int guard, reach; // pixels
    ARRAY(OverlayUnit) units;
    ARRAY(OverlayEntity) entities; // by rank
    ARRAY(uint64_t) tie_keys;      // by rank
    bool is_flat;                  // its entities, and all that may hide them, are flat sprites
    bool has_ties;                 // see Ranks
    bool colors_differ;
    bool has_stamps; // see ring_stamps.h
    // Scratch.
    ARRAY(SortPair) by_slot;
    ARRAY(OverlayEntity) unsorted;
    SlotList slots;
    Ranks ranks;
} OverlayLayer;

// Takes the units of layer `number`. The first four members must be set. Returns false if memory
// runs out.
bool overlay_layer_fill(OverlayLayer *layer, const OutlineLayers *layers, const SlotList *gathered,
                        int number);
// Returns how many of a flat layer's entities are behind another flat entity.
uint32_t overlay_layer_count_behind(const OverlayLayer *layer, float depth, uint64_t tie_key);
void overlay_layer_free(OverlayLayer *layer);
