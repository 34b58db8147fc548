// The mask that an overlay's rings grow from. For each pixel it holds the nearest outlined entity,
// that entity's closeness, and whether something else hides it. Each unit also has its whole
// silhouette, at a bit a pixel. Positions are a ScreenMap's. A zeroed UnitMask is empty.
//
// Every use takes a new range of ids, so the old ones read as empty and nothing need be cleared.
#pragma once

#include "core/base/bits.h"
#include "core/overlay/depth_tile.h"
#include "core/overlay/sprite_runs.h"

// An id is first_id, plus twice the entity's rank, plus MASK_HIDDEN if it is hidden.
enum { MASK_HIDDEN = 1, IDS_PER_RANK = 2 };

// The fraction by which two surfaces' closeness may differ, and still be at one depth.
#define TIE_ROUNDING 0x1p-22f

typedef struct {
    int32_t *ids;
    float *closeness; // not written for flat entities, whose ranks say which is in front
    size_t capacity;  // pixels
    int stride;
    int32_t first_id, next_id;
    ARRAY(uint64_t) words; // of all the silhouettes
} UnitMask;

typedef struct {
    Rect rect; // with an empty border; bit 0 of a row is at its left, which is a multiple of LANES
    size_t first_word, row_words;
} Silhouette;

// The functions that return a bool return false if memory runs out.
//
// Empties the mask, for that many entities within `frame`.
bool unit_mask_start(UnitMask *mask, Rect frame, size_t entity_count);
// Adds an empty silhouette that can hold the pixels of `rect`.
bool unit_mask_add_silhouette(UnitMask *mask, Rect rect, Silhouette *silhouette);
// Adds an entity's pixels to its unit's silhouette, and to the mask where they are nearest. With
// `wins_ties`, that includes where they are as near as what is there.
void unit_mask_add_tile(UnitMask *mask, const Silhouette *silhouette, const DepthTile *tile,
                        uint32_t rank, bool wins_ties);
// The same for a flat entity, which goes over all that is there.
void unit_mask_add_runs(UnitMask *mask, const Silhouette *silhouette, const RunList *runs,
                        uint32_t rank);
// Hides the entities that are under the runs, and whose rank is below `rank`.
void unit_mask_hide_under_runs(UnitMask *mask, const RunList *runs, uint32_t rank);

// Returns the bounds of a unit's edge pixels, or of all its pixels, that are within `rect` and no
// closer than `closeness`. An occluder that comes only so close need be drawn nowhere else.
Rect unit_mask_bounds_behind(const UnitMask *mask, const Silhouette *silhouette, Rect rect,
                             float closeness, bool only_edges);

// How a tile of an occluder compares with the mask.
typedef struct {
    float scale, offset;      // for its closeness, to allow for surfaces that only touch
    const uint64_t *tie_keys; // of the entities, by rank; NULL if no tie can go to the occluder
    uint64_t tie_key;
} OccluderTest;

void unit_mask_hide_under_tile(UnitMask *mask, const DepthTile *tile, const OccluderTest *test);
void unit_mask_free(UnitMask *mask);

static inline size_t unit_mask_index(const UnitMask *mask, int x, int y) {
    return (size_t)y * (size_t)mask->stride + (size_t)x;
}

// Returns the rank of the entity with an id that is at least first_id.
static inline uint32_t unit_mask_rank(const UnitMask *mask, int32_t id) {
    return (uint32_t)(id - mask->first_id) / IDS_PER_RANK;
}

static inline uint64_t *silhouette_row(const UnitMask *mask, const Silhouette *silhouette, int y) {
    return mask->words.items + silhouette->first_word +
           (size_t)(y - silhouette->rect.top) * silhouette->row_words;
}

static inline bool silhouette_has(const UnitMask *mask, const Silhouette *silhouette, int x,
                                  int y) {
    Rect rect = silhouette->rect;
    return x >= rect.left && x < rect.right && y >= rect.top && y < rect.bottom &&
           bits_has(silhouette_row(mask, silhouette, y), (size_t)(x - rect.left));
}
