// Eight bits a channel, as the screen shows them.
#pragma once

#include <stdint.h>

typedef struct {
    uint8_t r, g, b, a;
} Color;

#define COLOR_WHITE ((Color){255, 255, 255, 255})
