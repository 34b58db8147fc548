// The square tiles of a grid that a set of rectangles touches. Adding a rectangle costs the same
// whatever its size. A zeroed Tiles is empty.
#pragma once

#include "scene/region.h"

typedef struct {
    int16_t x, y;
} Tile;

typedef struct {
    int side; // pixels
    int columns, rows;
    ARRAY(int32_t) steps; // +1 and -1 at the rectangles' corners; all zero between uses
    Rect extent;          // in tiles
    ARRAY(Tile) list;     // row by row, after tiles_finish
} Tiles;

// Fails only for want of memory.
bool tiles_start(Tiles *tiles, int side, int columns, int rows);
void tiles_add(Tiles *tiles, Rect pixels);
void tiles_finish(Tiles *tiles);
void tiles_free(Tiles *tiles);
