#include "replay/driver/frame_trace.h"

#include "core/scene/region.h"

static Rect tile_rect(const FrameHashes *hashes, int column, int row) {
    return (Rect){hashes->width * column / TRACE_GRID, hashes->height * row / TRACE_GRID,
                  hashes->width * (column + 1) / TRACE_GRID,
                  hashes->height * (row + 1) / TRACE_GRID};
}

// FNV-1a, over whole pixels.
static uint32_t hash_tile(const SharedFrame *frame, Rect tile) {
    uint64_t hash = 0xCBF29CE484222325u;
    for (int y = tile.top; y < tile.bottom; y++) {
        size_t row = (size_t)(frame->is_bottom_up ? frame->height - 1 - y : y);
        const uint8_t *pixel = frame->pixels + 4 * (row * (size_t)frame->width + (size_t)tile.left);
        for (int x = tile.left; x < tile.right; x++, pixel += 4)
            hash = (hash ^ (uint32_t)(pixel[0] | pixel[1] << 8 | pixel[2] << 16)) * 0x100000001B3u;
    }
    return (uint32_t)(hash ^ hash >> 32);
}

static bool check_same(const FrameHashes *first, const FrameHashes *second, Error *error) {
    if (first->width != second->width || first->height != second->height)
        return FAIL(error, STATUS_FAILED,
                    "two runs first differ here: the frame was %d by %d, and is now %d by %d",
                    first->width, first->height, second->width, second->height);
    Rect around = {first->width, first->height, 0, 0};
    for (int row = 0; row < TRACE_GRID; row++) {
        for (int column = 0; column < TRACE_GRID; column++) {
            Rect tile = tile_rect(first, column, row);
            if (first->tiles[row][column] != second->tiles[row][column])
                around = (Rect){MIN(around.left, tile.left), MIN(around.top, tile.top),
                                MAX(around.right, tile.right), MAX(around.bottom, tile.bottom)};
        }
    }
    return rect_is_empty(around) ||
           FAIL(error, STATUS_FAILED,
                "two runs first differ here, in the frame between %d %d and %d %d", around.left,
                around.top, around.right - 1, around.bottom - 1);
}

bool frame_trace_add(FrameTrace *trace, const SharedFrame *frame, Error *error) {
    FrameHashes hashes = {.width = frame->width, .height = frame->height};
    for (int row = 0; row < TRACE_GRID && shared_frame_is_valid(frame); row++)
        for (int column = 0; column < TRACE_GRID; column++)
            hashes.tiles[row][column] = hash_tile(frame, tile_rect(&hashes, column, row));
    if (!trace->compares)
        return ARRAY_PUSH(&trace->ticks, hashes) || fail_memory(error);
    return trace->compared == trace->ticks.count ||
           check_same(&trace->ticks.items[trace->compared++], &hashes, error);
}
