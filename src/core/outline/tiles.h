// Lists the square tiles of a grid that a set of rectangles touches, in this frame or the last.
// Passes cover both frames' tiles, and so wipe out their own old results.
//
// Rectangles go into a 2D difference array, so adding one costs the same whatever its size. A
// zeroed Tiles is empty.
#pragma once

#include "core/scene/region.h"

typedef struct {
    int16_t x, y;
} Tile;

typedef struct {
    int side; // pixels
    int columns, rows;
    int32_t *differences;    // +1 and -1 at the rectangles' corners; all zero between frames
    bool *was_touched;       // by tile, in the last frame
    Rect extent, old_extent; // around this frame's rectangles and the last's, in tiles
    ARRAY(Tile) list;        // row by row, after tiles_finish
    ARRAY(Tile) fresh;       // the same, without those that only the last frame touched
} Tiles;

// Makes an empty grid, and forgets the last frame. Returns false if memory runs out, and the grid
// may then only be reset or freed.
bool tiles_reset(Tiles *tiles, int side, int columns, int rows);
void tiles_add(Tiles *tiles, Rect pixels);
// Ends a frame, and fills the lists.
void tiles_finish(Tiles *tiles);
void tiles_free(Tiles *tiles);

// Returns the rectangle, in tiles, around the listed tiles from *next on that lie within a few rows
// of each other. Advances *next past those tiles.
Rect tiles_next_band(const Tiles *tiles, size_t *next);

static inline Rect tiles_pixels(const Tiles *tiles, Rect rect) {
    int side = tiles->side;
    return (Rect){rect.left * side, rect.top * side, rect.right * side, rect.bottom * side};
}
