// Rasterises lines of text with SDL2_ttf. Fontconfig finds the system's sans-serif font, and a
// fallback font for each character that it lacks.
#pragma once

#include "core/base/image.h"

typedef struct Fonts Fonts;

// Returns NULL if the system has no usable font.
Fonts *fonts_open(void);
void fonts_close(Fonts *fonts);
// Renders one line of UTF-8 as a white image with coverage in alpha, for the caller to release.
// Returns NULL for empty text, or if memory runs out.
Image *fonts_render(Fonts *fonts, const char *text, int pixel_size);
