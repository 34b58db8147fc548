// Sprite sheets, kept as one bit a texel: whether it is opaque. The bits lie in an Image, 32 to a
// pixel and lowest first, so a sheet is shared, freed and uploaded as any texture is. Each row ends
// with spare bytes, so that 64 bits can be read from anywhere in it.
#pragma once

#include "core/base/image.h"
#include "core/scene/region.h"

enum { SHEET_TEXELS_PER_READ = 56 }; // sheet_read gives at least this many

// Makes a sheet from 8-bit RGBA pixels. A texel is opaque if its alpha is at least a half. Returns
// NULL if memory runs out.
Image *sheet_create(const uint8_t *pixels, int width, int height, size_t pitch);
// Returns the smallest part of `rect` that holds its opaque texels, which is empty if it has none.
Rect sheet_trim(const Image *sheet, Rect rect);
// Returns the first texel of a row, from `x` on, that is opaque, or that is not; or `end`.
int sheet_find(const Image *sheet, int x, int end, int y, bool is_opaque);

// Returns a row's bits from texel `x` on.
static inline uint64_t sheet_read(const Image *sheet, int x, int y) {
    ASSERT(x >= 0 && x / 8 + 8 <= 4 * sheet->width && y >= 0 && y < sheet->height);
    const uint8_t *bytes =
        (const uint8_t *)(sheet->pixels + (size_t)y * (size_t)sheet->width) + (unsigned)x / 8;
    // Compilers make one load of this.
    uint64_t bits = (uint64_t)bytes[0] | (uint64_t)bytes[1] << 8 | (uint64_t)bytes[2] << 16 |
                    (uint64_t)bytes[3] << 24 | (uint64_t)bytes[4] << 32 | (uint64_t)bytes[5] << 40 |
                    (uint64_t)bytes[6] << 48 | (uint64_t)bytes[7] << 56;
    return bits >> (unsigned)x % 8;
}

static inline bool sheet_is_opaque(const Image *sheet, int x, int y) {
    return sheet_read(sheet, x, y) & 1;
}
