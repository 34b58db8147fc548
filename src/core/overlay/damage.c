#include "core/overlay/damage.h"

#include <string.h>

// Each rectangle costs a host an upload, so they are found in bands of this many rows of tiles, and
// bridge gaps of this many columns.
enum { BAND_TILES = 8, BRIDGED_TILES = 2 };

bool damage_create(Damage *damage, int width, int height) {
    *damage = (Damage){width, height, (width + DAMAGE_TILE - 1) / DAMAGE_TILE,
                       (height + DAMAGE_TILE - 1) / DAMAGE_TILE, NULL};
    damage->tiles = calloc(damage_tile_count(damage), sizeof *damage->tiles);
    return damage->tiles;
}

void damage_free(Damage *damage) {
    free(damage->tiles);
    *damage = (Damage){0};
}

Rect damage_tiles_under(const Damage *damage, Rect pixels) {
    pixels = rect_intersection(pixels, (Rect){0, 0, damage->width, damage->height});
    if (rect_is_empty(pixels))
        return (Rect){0};
    return (Rect){pixels.left / DAMAGE_TILE, pixels.top / DAMAGE_TILE,
                  (pixels.right - 1) / DAMAGE_TILE + 1, (pixels.bottom - 1) / DAMAGE_TILE + 1};
}

static Rect pixels_of_tiles(const Damage *damage, Rect tiles) {
    return (Rect){tiles.left * DAMAGE_TILE, tiles.top * DAMAGE_TILE,
                  MIN(tiles.right * DAMAGE_TILE, damage->width),
                  MIN(tiles.bottom * DAMAGE_TILE, damage->height)};
}

bool damage_touches(const Damage *damage, Rect tiles) {
    for (int y = tiles.top; y < tiles.bottom; y++)
        for (int x = tiles.left; x < tiles.right; x++)
            if (damage->tiles[y * damage->columns + x])
                return true;
    return false;
}

void damage_add(Damage *damage, Rect tiles) {
    for (int y = tiles.top; y < tiles.bottom; y++)
        memset(&damage->tiles[y * damage->columns + tiles.left], 1, (size_t)rect_width(tiles));
}

void damage_clear(Damage *damage) {
    memset(damage->tiles, 0, damage_tile_count(damage));
}

bool damage_next_run(const Damage *damage, size_t *next, Rect *pixels) {
    const uint8_t *first = memchr(damage->tiles + *next, 1, damage_tile_count(damage) - *next);
    if (!first)
        return false;
    int left = (int)(first - damage->tiles) % damage->columns,
        y = (int)(first - damage->tiles) / damage->columns, count = 1;
    while (left + count < damage->columns && first[count])
        count++;
    *next = (size_t)(first + count - damage->tiles);
    *pixels = pixels_of_tiles(damage, (Rect){left, y, left + count, y + 1});
    return true;
}

static void list_band(const Damage *damage, int top, RectList *rects) {
    int bottom = MIN(top + BAND_TILES, damage->rows);
    Rect run = {0};
    for (int x = 0; x < damage->columns + BRIDGED_TILES + 1; x++) {
        for (int y = top; y < bottom && x < damage->columns; y++) {
            Rect tile = {x, y, x + 1, y + 1};
            if (damage->tiles[y * damage->columns + x])
                run = rect_is_empty(run) ? tile : rect_union(run, tile);
        }
        if (!rect_is_empty(run) && x >= run.right + BRIDGED_TILES) {
            rects->items[rects->count++] = pixels_of_tiles(damage, run);
            run = (Rect){0};
        }
    }
}

void damage_list_rects(const Damage *damage, RectList *rects) {
    rects->count = 0;
    for (int top = 0; top < damage->rows; top += BAND_TILES)
        list_band(damage, top, rects);
}

size_t damage_most_rects(const Damage *damage) {
    return (size_t)(damage->rows / BAND_TILES + 1) *
           (size_t)(damage->columns / (BRIDGED_TILES + 1) + 1);
}
