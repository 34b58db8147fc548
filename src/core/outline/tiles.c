#include "core/outline/tiles.h"

#include "core/base/assertion.h"

enum { BAND_ROWS = 8 };

static Rect no_extent(const Tiles *tiles) {
    return (Rect){tiles->columns, tiles->rows, 0, 0};
}

bool tiles_reset(Tiles *tiles, int side, int columns, int rows) {
    ASSERT(side > 0 && columns >= 0 && rows >= 0);
    size_t count = (size_t)(columns + 1) * (size_t)(rows + 1);
    tiles_free(tiles);
    *tiles = (Tiles){.side = side,
                     .columns = columns,
                     .rows = rows,
                     .differences = calloc(count, sizeof *tiles->differences),
                     .was_touched = calloc(count, sizeof *tiles->was_touched)};
    tiles->extent = tiles->old_extent = no_extent(tiles);
    return tiles->differences && tiles->was_touched && ARRAY_RESERVE(&tiles->list, count) &&
           ARRAY_RESERVE(&tiles->fresh, count);
}

static int index_of(const Tiles *tiles, int x, int y) {
    return y * (tiles->columns + 1) + x;
}

void tiles_add(Tiles *tiles, Rect pixels) {
    ASSERT(tiles->differences);
    int side = tiles->side;
    Rect rect = {pixels.left / side, pixels.top / side, (pixels.right + side - 1) / side,
                 (pixels.bottom + side - 1) / side};
    rect = rect_intersection(rect, (Rect){0, 0, tiles->columns, tiles->rows});
    if (rect_is_empty(rect))
        return;
    tiles->differences[index_of(tiles, rect.left, rect.top)]++;
    tiles->differences[index_of(tiles, rect.right, rect.top)]--;
    tiles->differences[index_of(tiles, rect.left, rect.bottom)]--;
    tiles->differences[index_of(tiles, rect.right, rect.bottom)]++;
    tiles->extent = rect_union(tiles->extent, rect);
}

// A 2D prefix sum of the differences gives the number of rectangles over each tile.
void tiles_finish(Tiles *tiles) {
    Rect both = rect_union(tiles->extent, tiles->old_extent);
    tiles->list.count = tiles->fresh.count = 0;
    for (int y = both.top; y <= both.bottom; y++) {
        int32_t covering = 0;
        for (int x = both.left; x <= both.right; x++) {
            int index = index_of(tiles, x, y);
            covering += tiles->differences[index];
            ASSERT(covering >= 0);
            ASSERT(!covering || (x < tiles->columns && y < tiles->rows));
            if (y < both.bottom)
                tiles->differences[index_of(tiles, x, y + 1)] += tiles->differences[index];
            tiles->differences[index] = 0;
            if (covering || tiles->was_touched[index])
                tiles->list.items[tiles->list.count++] = (Tile){(int16_t)x, (int16_t)y};
            if (covering)
                tiles->fresh.items[tiles->fresh.count++] = (Tile){(int16_t)x, (int16_t)y};
            tiles->was_touched[index] = covering;
        }
    }
    tiles->old_extent = tiles->extent;
    tiles->extent = no_extent(tiles);
}

void tiles_free(Tiles *tiles) {
    free(tiles->differences);
    free(tiles->was_touched);
    ARRAY_FREE(&tiles->list);
    ARRAY_FREE(&tiles->fresh);
    *tiles = (Tiles){0};
}

Rect tiles_next_band(const Tiles *tiles, size_t *next) {
    ASSERT(*next < tiles->list.count);
    Rect band = no_extent(tiles);
    for (; *next < tiles->list.count && tiles->list.items[*next].y - BAND_ROWS < band.top;
         ++*next) {
        Tile tile = tiles->list.items[*next];
        band = rect_union(band, (Rect){tile.x, tile.y, tile.x + 1, tile.y + 1});
    }
    return band;
}
