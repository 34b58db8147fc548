// An RGBA colour with 8 bits a channel, in the screen's encoding rather than linear light.
#pragma once

#include <stdint.h>

typedef struct {
    uint8_t r, g, b, a;
} Color;

#define COLOR_WHITE ((Color){255, 255, 255, 255})
