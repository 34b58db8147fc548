// A sheet of ragged frames, sprites of it under any 2D matrix, and what a game would draw of them.
#pragma once

#include "host.h"

enum { FRAME_SIDE = 70, SHEET_FRAMES = 4, SHEET_WIDTH = SHEET_FRAMES * FRAME_SIDE + 3 };

typedef struct {
    PicketEntity id;
    int frame, order;
    float matrix[16];
} Sprite;

// Makes the sheet, and a mesh of each frame. The last frame is all clear.
void sprites_create(PicketWorld *world, PicketMesh frames[SHEET_FRAMES]);
// Whether a sprite has an opaque texel at a place in the world.
bool sprite_covers(const Sprite *sprite, double x, double y);
// Gives a sprite a seeded frame, order, place and size, and perhaps a flip and, if it may, a turn.
// Its matrix flattens Z.
void sprite_shuffle(PicketWorld *world, const PicketMesh frames[SHEET_FRAMES], Sprite *sprite,
                    bool may_turn);
