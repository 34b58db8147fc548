#include "sprites.h"

#include <string.h>

// A disc with a hole, crossed by stripes that reach the frame's edges in the second frame.
static bool is_opaque(int frame, int x, int y) {
    int dx = x - 30 - 3 * frame, dy = y - 36, square = dx * dx + dy * dy;
    bool in_disc = square < 700 - 150 * frame && square > 40 * frame;
    return frame < SHEET_FRAMES - 1 && (in_disc || (frame == 1 && (x % 23 < 2 || y == 69)));
}

void sprites_create(PicketWorld *world, PicketMesh frames[SHEET_FRAMES]) {
    static Color pixels[FRAME_SIDE + 2][SHEET_WIDTH + 5];
    PicketSheet sheet = 0;
    // The frames are surrounded by opaque texels, which must not leak in.
    memset(pixels, 0xFF, sizeof pixels);
    for (int y = 0; y < FRAME_SIDE; y++)
        for (int x = 0; x < SHEET_FRAMES * FRAME_SIDE; x++)
            pixels[1 + y][2 + x].a = is_opaque(x / FRAME_SIDE, x % FRAME_SIDE, y) ? 128 : 127;
    OK(picket_sheet_create(world, (const uint8_t *)pixels, SHEET_WIDTH, FRAME_SIDE + 2,
                           sizeof pixels[0], &sheet));
    for (int i = 0; i < SHEET_FRAMES; i++)
        OK(picket_mesh_create_sprite(world, sheet, 2 + i * FRAME_SIDE, 1, FRAME_SIDE, FRAME_SIDE,
                                     &frames[i]));
    OK(picket_sheet_destroy(world, sheet));
}

bool sprite_covers(const Sprite *sprite, double x, double y) {
    const float *m = sprite->matrix;
    double dx = x - m[12], dy = y - m[13], determinant = (double)m[0] * m[5] - (double)m[1] * m[4];
    double u = (dx * m[5] - dy * m[4]) / determinant, v = (dy * m[0] - dx * m[1]) / determinant;
    return u >= 0 && v >= 0 && u < FRAME_SIDE && v < FRAME_SIDE &&
           is_opaque(sprite->frame, (int)u, (int)v);
}

void sprite_shuffle(PicketWorld *world, const PicketMesh frames[SHEET_FRAMES], Sprite *sprite,
                    bool may_turn) {
    double turn = may_turn && random_below(2) ? random_between(-3, 3) : 0,
           height = random_below(2) ? 1 : random_between(0.3, 1.4),
           width = random_below(3) ? height : -height;
    const float matrix[16] = {(float)(width * cos(turn)),
                              (float)(width * sin(turn)),
                              [4] = (float)(-height * sin(turn)),
                              (float)(height * cos(turn)),
                              [12] = (float)random_between(-20, HOST_WIDTH - 20),
                              (float)random_between(-30, HOST_HEIGHT - 20),
                              [15] = 1};
    memcpy(sprite->matrix, matrix, sizeof matrix);
    sprite->frame = random_below(SHEET_FRAMES);
    sprite->order = random_below(7) - 3;
    PicketEntityOptions options = host_entity(frames[0], 0, 0, 0);
    if (!sprite->id)
        OK(picket_entity_add(world, &options, &sprite->id));
    OK(picket_entity_set_mesh(world, sprite->id, frames[sprite->frame]));
    OK(picket_entity_move(world, sprite->id, matrix));
    OK(picket_entity_set_order(world, sprite->id, sprite->order));
}
