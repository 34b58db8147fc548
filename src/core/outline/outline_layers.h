// The units that get a ring in one view, and how they stand to one another. Zeroed, it is empty.
#pragma once

#include "core/outline/outline_job.h"

// A unit's round is the stencil bit that marks its silhouette; see ring.glsl. A small one is
// painted on by no ring, and needs no bit.
enum { COVER_BUCKETS = 8, BUCKET_OF_SMALL = COVER_BUCKETS, OUTLINE_BUCKETS };

// Layer 0 is in front. Each later one holds the units that are wholly behind some of the last.
enum { OUTLINE_LAYERS = 4, NO_LAYER = UINT8_MAX };

typedef struct {
    Slot unit;
    uint32_t first, count; // its entities, in the gathered list
    Rect screen_rect;
    bool is_small;
    uint8_t layer;
} LayerMember;

typedef struct {
    ARRAY(LayerMember) members;
    ARRAY(Rect) entity_rects; // of each gathered entity, in the view grown by the guard
    ARRAY(uint8_t) buckets;   // by slot; only the members' are filled in
    ARRAY(uint8_t) layer_by_slot;
    ARRAY(uint8_t) cells;          // scratch: the bits in use in each square of the view
    bool is_beyond_near;           // the near plane cuts none of them
    bool touching[OUTLINE_LAYERS]; // some come within a ring's reach of each other
} OutlineLayers;

// Drops from `gathered`, where a unit's entities lie together, those that do not come within
// `guard` pixels of the view. `units` has a bit for each of the job's. Fails only for want of
// memory.
bool outline_layers_sort(OutlineLayers *layers, const OutlineJob *job, int guard,
                         SlotList *gathered, const uint64_t *units);
void outline_layers_free(OutlineLayers *layers);
