// Works out on the CPU how the units that get a ring in one view overlap each other.
//
// Each unit gets a layer, as in depth peeling, so that one wholly behind another can still have a
// ring. Where units touch, each also gets a bucket, by greedy colouring, so that the shaders can
// tell neighbours' silhouettes apart. A zeroed OutlineLayers is empty.
#pragma once

#include "core/silhouette/outlined.h"

// A unit's bucket is the number of the stencil bit that marks its silhouette; see the cover in
// ring.glsl. No ring paints on a small unit, so small units have a bucket with no bit.
enum { COVER_BUCKETS = 8, BUCKET_OF_SMALL = COVER_BUCKETS, OUTLINE_BUCKETS };

// Layer 0 is in front. Each later layer holds the units that are wholly behind the previous
// layer's.
enum { OUTLINE_LAYERS = 4, NO_LAYER = UINT8_MAX };

// One outlined unit that is in view.
typedef struct {
    Slot unit;
    uint32_t first, count; // its entities, as a range of the gathered list
    Rect screen_rect;      // the pixels that it may cover
    bool is_small;         // see OverlapRules.spares_small
    uint8_t layer;
} LayerMember;

typedef struct {
    ARRAY(LayerMember) members;
    ARRAY(Rect) entity_rects; // each gathered entity's pixels, in the view grown by the guard
    ARRAY(uint8_t) buckets;   // by slot; only the members' are filled in
    // Scratch: the layer of each unit that can hide another, and NO_LAYER for the request's other
    // units.
    ARRAY(uint8_t) layer_by_slot;
    ARRAY(uint8_t) cells; // scratch: a bit for each bucket in use, by grid cell of the view
    bool is_beyond_near;  // the near plane cuts none of the entities
    bool touching[OUTLINE_LAYERS]; // by layer: some units are within a ring's reach of another
} OutlineLayers;

// Fills in `layers`, but for the buckets and `touching`. Removes from `outlined` the entities that
// are not within `guard` pixels of the view. An entity's pixels include those whose centres are
// within `slack` of it. Both functions return false if memory runs out, and `layers` must not then
// be read.
bool outline_layers_sort(OutlineLayers *layers, const OutlineRequest *request, int guard,
                         double slack, OutlinedEntities *outlined);
// Fills in the rest, which only OpenGL's rings need.
bool outline_layers_find_touching(OutlineLayers *layers, const OutlineRequest *request, int guard,
                                  const OutlinedEntities *outlined);
void outline_layers_free(OutlineLayers *layers);
