// Lines of text as images, through SDL2_ttf. Fontconfig finds the system's sans-serif, and another
// font for each character that it lacks.
#pragma once

#include "core/base/image.h"

typedef struct Fonts Fonts;

// NULL if the system has no font.
Fonts *fonts_open(void);
void fonts_close(Fonts *fonts);
// White, with coverage in alpha. NULL for empty text, or when memory runs out.
Image *fonts_render(Fonts *fonts, const char *text, int pixel_size);
