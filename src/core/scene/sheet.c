#include "core/scene/sheet.h"

enum { TEXELS_PER_PIXEL = 32, SPARE_PIXELS = 3, LEAST_OPAQUE_ALPHA = 128 };

Image *sheet_create(const uint8_t *pixels, int width, int height, size_t pitch) {
    Image *sheet = image_create(width / TEXELS_PER_PIXEL + SPARE_PIXELS, height);
    for (int y = 0; sheet && y < height; y++) {
        const uint8_t *alpha = pixels + (size_t)y * pitch + offsetof(Color, a);
        uint8_t *bytes = (uint8_t *)image_row(sheet, y);
        for (size_t x = 0; x < (size_t)width; x++)
            bytes[x / 8] |= (uint8_t)((alpha[x * sizeof(Color)] >= LEAST_OPAQUE_ALPHA) << x % 8);
    }
    return sheet;
}

int sheet_find(const Image *sheet, int x, int end, int y, bool is_opaque) {
    const uint64_t readable = ((uint64_t)1 << SHEET_TEXELS_PER_READ) - 1;
    for (; x < end; x += SHEET_TEXELS_PER_READ) {
        uint64_t bits = sheet_read(sheet, x, y), found = (is_opaque ? bits : ~bits) & readable;
        if (found)
            return MIN(x + lowest_bit(found), end);
    }
    return end;
}

Rect sheet_trim(const Image *sheet, Rect rect) {
    Rect used = {rect.right, rect.bottom, rect.left, rect.top};
    for (int y = rect.top; y < rect.bottom; y++) {
        for (int x = sheet_find(sheet, rect.left, rect.right, y, true); x < rect.right;) {
            int end = sheet_find(sheet, x, rect.right, y, false);
            used = rect_union(used, (Rect){x, y, end, y + 1});
            x = sheet_find(sheet, end, rect.right, y, true);
        }
    }
    return used;
}
