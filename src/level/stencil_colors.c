#include "level/stencil_colors.h"

#include "core/base/array.h"

// Every value gets a different colour, and no channel's sum exceeds 255.
static const Color ZERO_COLOR = {20, 22, 28, 255};
static const Color BIT_COLORS[] = {{0, 72, 44, 0},  {66, 0, 72, 0}, {28, 22, 0, 0},
                                   {0, 12, 0, 0},   {0, 0, 20, 0},  {0, 0, 10, 0},
                                   {130, 96, 0, 0}, {10, 30, 74, 0}};

Color stencil_bit_color(int bit) {
    return BIT_COLORS[bit];
}

Color stencil_value_color(uint8_t value) {
    Color color = ZERO_COLOR;
    for (size_t bit = 0; bit < COUNT_OF(BIT_COLORS); bit++) {
        if (value >> bit & 1) {
            color.r += BIT_COLORS[bit].r;
            color.g += BIT_COLORS[bit].g;
            color.b += BIT_COLORS[bit].b;
        }
    }
    return color;
}
