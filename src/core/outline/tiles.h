// The square tiles of a grid that a set of rectangles touches, in this frame or the last. Passes
// cover both, and so wipe out their own old results. Adding a rectangle costs the same whatever its
// size. A zeroed Tiles is empty.
#pragma once

#include "core/scene/region.h"

typedef struct {
    int16_t x, y;
} Tile;

typedef struct {
    int side; // pixels
    int columns, rows;
    int32_t *differences; // +1 and -1 at the rectangles' corners; all zero between frames
    bool *was_touched;
    Rect extent, old_extent; // in tiles
    ARRAY(Tile) list;        // row by row, after tiles_finish
} Tiles;

// Starts with no last frame. Fails only for want of memory.
bool tiles_reset(Tiles *tiles, int side, int columns, int rows);
void tiles_add(Tiles *tiles, Rect pixels);
void tiles_finish(Tiles *tiles);
void tiles_free(Tiles *tiles);

// The rectangle, in tiles, around the listed tiles from *next on that lie in one band of rows.
Rect tiles_next_band(const Tiles *tiles, size_t *next);

static inline Rect tiles_pixels(const Tiles *tiles, Rect rect) {
    int side = tiles->side;
    return (Rect){rect.left * side, rect.top * side, rect.right * side, rect.bottom * side};
}
