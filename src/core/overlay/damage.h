// Damage tracking: which square tiles of an image must be drawn again, and the rectangles that a
// host must then copy. A zeroed Damage is empty.
#pragma once

#include "core/scene/region.h"

#include <stdint.h>

enum { DAMAGE_TILE = 16 }; // pixels

typedef ARRAY(Rect) RectList;

typedef struct {
    int width, height; // of the image, in pixels
    int columns, rows;
    uint8_t *tiles; // row by row: 1 if the tile is damaged
} Damage;

// Makes a grid with no damage. Returns false if memory runs out.
bool damage_create(Damage *damage, int width, int height);
void damage_free(Damage *damage);
// Returns the tiles that a rectangle of pixels touches.
Rect damage_tiles_under(const Damage *damage, Rect pixels);
bool damage_touches(const Damage *damage, Rect tiles);
void damage_add(Damage *damage, Rect tiles);
void damage_clear(Damage *damage);
// Finds the next run of damaged tiles in a row, from tile *next on. Returns false if there is none.
bool damage_next_run(const Damage *damage, size_t *next, Rect *pixels);
// Replaces the list with a few rectangles, in pixels, that hold all the damage and do not overlap.
// It must have room for damage_most_rects.
void damage_list_rects(const Damage *damage, RectList *rects);
size_t damage_most_rects(const Damage *damage);

static inline size_t damage_tile_count(const Damage *damage) {
    return (size_t)damage->columns * (size_t)damage->rows;
}
