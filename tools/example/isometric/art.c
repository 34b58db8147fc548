#include "art.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

typedef struct {
    float x, y;
} Spot;

typedef struct {
    uint8_t *pixels;
    SheetFrame frame;
} Brush;

SheetFrame art_frame(int index) {
    switch (index) {
    case FRAME_BARN: return (SheetFrame){0, 64, 192, 192, 144};
    case FRAME_TREE: return (SheetFrame){192, 64, 96, 128, 122};
    case FRAME_GRASS: return (SheetFrame){288, 64, TILE_WIDTH, TILE_HEIGHT, TILE_HEIGHT / 2};
    case FRAME_DIRT: return (SheetFrame){352, 64, TILE_WIDTH, TILE_HEIGHT, TILE_HEIGHT / 2};
    default: return (SheetFrame){64 * index, 0, 64, 64, 61};
    }
}

static void put(const Brush *brush, int x, int y, uint32_t rgb) {
    const uint8_t color[4] = {(uint8_t)(rgb >> 16), (uint8_t)(rgb >> 8), (uint8_t)rgb, 255};
    int index = (brush->frame.y + y) * SHEET_WIDTH + brush->frame.x + x;
    memcpy(brush->pixels + sizeof color * (size_t)index, color, sizeof color);
}

// A line with round ends.
static void stroke(const Brush *brush, Spot from, Spot to, float radius, uint32_t rgb) {
    Spot line = {to.x - from.x, to.y - from.y};
    float length_squared = fmaxf(line.x * line.x + line.y * line.y, 1e-6f);
    for (int y = 0; y < brush->frame.height; y++) {
        for (int x = 0; x < brush->frame.width; x++) {
            Spot at = {(float)x + 0.5f - from.x, (float)y + 0.5f - from.y};
            float along = fminf(fmaxf((at.x * line.x + at.y * line.y) / length_squared, 0), 1);
            if (hypotf(at.x - along * line.x, at.y - along * line.y) < radius)
                put(brush, x, y, rgb);
        }
    }
}

static void disc(const Brush *brush, Spot center, float radius, uint32_t rgb) {
    stroke(brush, center, center, radius, rgb);
}

// A convex shape of four corners, given clockwise.
static void quad(const Brush *brush, const Spot corners[4], uint32_t rgb) {
    for (int y = 0; y < brush->frame.height; y++) {
        for (int x = 0; x < brush->frame.width; x++) {
            bool is_inside = true;
            for (int i = 0; i < 4; i++) {
                Spot a = corners[i], b = corners[(i + 1) % 4];
                is_inside &=
                    (b.x - a.x) * ((float)y + 0.5f - a.y) >= (b.y - a.y) * ((float)x + 0.5f - a.x);
            }
            if (is_inside)
                put(brush, x, y, rgb);
        }
    }
}

static void paint_soldier(const Brush *brush, int frame) {
    static const float strides[SOLDIER_FRAMES] = {0, 6, 9, 6, 0, -6, -9, -6};
    float stride = strides[frame], dip = fabsf(stride) / 4.5f;
    Spot hip = {32, 41 + dip}, shoulder = {32, 26 + dip}, hand = {43 + stride / 4, 33 + dip};
    stroke(brush, hip, (Spot){30 - stride, 59}, 3.2f, 0x3A2E26);
    stroke(brush, hip, (Spot){35 + stride, 59}, 3.2f, 0x584638);
    stroke(brush, (Spot){hand.x - 2, 54 + dip}, (Spot){hand.x + 2, 8 + dip}, 1.2f, 0x8A6238);
    stroke(brush, (Spot){hand.x + 2, 8 + dip}, (Spot){hand.x + 2.4f, 3 + dip}, 2, 0xD8DEE4);
    stroke(brush, shoulder, hand, 2.6f, 0x284C98);
    disc(brush, hand, 2.6f, 0xE8B890);
    stroke(brush, shoulder, hip, 7, 0x3868C8);
    disc(brush, (Spot){32, 13 + dip}, 6.5f, 0xA8B0BC);
    disc(brush, (Spot){34, 16 + dip}, 4.2f, 0xE8B890);
    disc(brush, (Spot){26 - stride / 4, 34 + dip}, 7.5f, 0xC8CED6);
    disc(brush, (Spot){26 - stride / 4, 34 + dip}, 5.5f, 0x9C3030);
}

static void paint_barn(const Brush *brush) {
    quad(brush, (Spot[]){{6, 80}, {96, 125}, {96, 189}, {6, 144}}, 0xC8B48C);
    quad(brush, (Spot[]){{96, 125}, {186, 80}, {186, 144}, {96, 189}}, 0x9C8A68);
    quad(brush, (Spot[]){{36, 117}, {66, 132}, {66, 174}, {36, 159}}, 0x50382A);
    quad(brush, (Spot[]){{130, 126}, {152, 115}, {152, 133}, {130, 144}}, 0x38404C);
    quad(brush, (Spot[]){{0, 80}, {96, 8}, {96, 68}, {96, 128}}, 0xB4503C);
    quad(brush, (Spot[]){{96, 8}, {192, 80}, {96, 128}, {96, 68}}, 0x8C3C30);
}

static void paint_tree(const Brush *brush) {
    stroke(brush, (Spot){48, 70}, (Spot){48, 120}, 6, 0x5C4030);
    disc(brush, (Spot){66, 62}, 27, 0x24502C);
    disc(brush, (Spot){30, 60}, 27, 0x2C6034);
    disc(brush, (Spot){47, 34}, 30, 0x38743C);
}

void art_paint(uint8_t *pixels) {
    const Spot tile[] = {{TILE_WIDTH / 2.0f, 0},
                         {TILE_WIDTH, TILE_HEIGHT / 2.0f},
                         {TILE_WIDTH / 2.0f, TILE_HEIGHT},
                         {0, TILE_HEIGHT / 2.0f}};
    memset(pixels, 0, (size_t)4 * SHEET_WIDTH * SHEET_HEIGHT);
    for (int frame = 0; frame < SOLDIER_FRAMES; frame++)
        paint_soldier(&(Brush){pixels, art_frame(frame)}, frame);
    paint_barn(&(Brush){pixels, art_frame(FRAME_BARN)});
    paint_tree(&(Brush){pixels, art_frame(FRAME_TREE)});
    quad(&(Brush){pixels, art_frame(FRAME_GRASS)}, tile, 0x5C8848);
    quad(&(Brush){pixels, art_frame(FRAME_DIRT)}, tile, 0x8C7C58);
}
