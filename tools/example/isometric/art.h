// The game's sprite sheet, which is painted at the start so that the game needs no files.
#pragma once

#include <stdint.h>

enum { SHEET_WIDTH = 512, SHEET_HEIGHT = 256, TILE_WIDTH = 64, TILE_HEIGHT = 32 };

// A soldier faces right, and stands still in the first of his frames.
enum {
    SOLDIER_FRAMES = 8,
    FRAME_BARN = SOLDIER_FRAMES,
    FRAME_TREE,
    FRAME_GRASS,
    FRAME_DIRT,
    FRAME_COUNT
};

typedef struct {
    int x, y, width, height; // in the sheet
    int foot;                // how far below its top it stands on the ground
} SheetFrame;

SheetFrame art_frame(int index);
// Fills SHEET_WIDTH by SHEET_HEIGHT pixels of RGBA.
void art_paint(uint8_t *pixels);
