#include "render/tiles.h"

#include <string.h>

bool tiles_start(Tiles *tiles, int side, int columns, int rows) {
    size_t count = (size_t)(columns + 1) * (size_t)(rows + 1);
    tiles->list.count = 0;
    if (!ARRAY_RESERVE(&tiles->steps, count) || !ARRAY_RESERVE(&tiles->list, count))
        return false;
    if (tiles->steps.count < count) {
        memset(tiles->steps.items, 0, count * sizeof *tiles->steps.items);
        tiles->steps.count = count;
    }
    tiles->side = side;
    tiles->columns = columns;
    tiles->rows = rows;
    tiles->extent = (Rect){columns, rows, 0, 0};
    return true;
}

static int32_t *step_at(Tiles *tiles, int x, int y) {
    return &tiles->steps.items[y * (tiles->columns + 1) + x];
}

void tiles_add(Tiles *tiles, Rect pixels) {
    int side = tiles->side;
    Rect rect = {pixels.left / side, pixels.top / side, (pixels.right + side - 1) / side,
                 (pixels.bottom + side - 1) / side};
    rect = rect_shared(rect, (Rect){0, 0, tiles->columns, tiles->rows});
    if (rect_is_empty(rect))
        return;
    ++*step_at(tiles, rect.left, rect.top);
    --*step_at(tiles, rect.right, rect.top);
    --*step_at(tiles, rect.left, rect.bottom);
    ++*step_at(tiles, rect.right, rect.bottom);
    tiles->extent = rect_joined(tiles->extent, rect);
}

// The sum of the steps above and to the left of a tile is the number of rectangles over it.
void tiles_finish(Tiles *tiles) {
    Rect extent = tiles->extent;
    for (int y = extent.top; y <= extent.bottom; y++) {
        int32_t covering = 0;
        for (int x = extent.left; x <= extent.right; x++) {
            int32_t *step = step_at(tiles, x, y);
            covering += *step;
            if (y < extent.bottom)
                *step_at(tiles, x, y + 1) += *step;
            *step = 0;
            if (covering)
                tiles->list.items[tiles->list.count++] = (Tile){(int16_t)x, (int16_t)y};
        }
    }
}

void tiles_free(Tiles *tiles) {
    ARRAY_FREE(&tiles->steps);
    ARRAY_FREE(&tiles->list);
}
