#include "core/overlay/unit_mask.h"

bool unit_mask_start(UnitMask *mask, Rect frame, size_t entity_count) {
    mask->stride = round_up_to_lanes(frame.right) + LANES;
    size_t pixels = (size_t)mask->stride * (size_t)frame.bottom;
    int32_t id_count = (int32_t)entity_count * IDS_PER_RANK;
    if (pixels > mask->capacity || mask->next_id > INT32_MAX - id_count) {
        free(mask->ids);
        free(mask->closeness);
        // With room to spare, for a ring whose width grows from frame to frame.
        mask->capacity = pixels + pixels / 4;
        mask->ids = calloc(mask->capacity, sizeof *mask->ids);
        mask->closeness = calloc(mask->capacity, sizeof *mask->closeness);
        mask->next_id = IDS_PER_RANK;
        if (!mask->ids || !mask->closeness) {
            mask->capacity = 0;
            return false;
        }
    }
    mask->first_id = mask->next_id;
    mask->next_id += id_count;
    mask->words.count = 0;
    return true;
}

bool unit_mask_add_silhouette(UnitMask *mask, Rect rect, Silhouette *silhouette) {
    rect = (Rect){rect.left / LANES * LANES - LANES, rect.top - 1,
                  round_up_to_lanes(rect.right) + 1, rect.bottom + 1};
    *silhouette = (Silhouette){rect, mask->words.count, bits_words((size_t)rect_width(rect))};
    size_t count = silhouette->row_words * (size_t)rect_height(rect);
    if (!ARRAY_RESERVE(&mask->words, mask->words.count + count))
        return false;
    memset(mask->words.items + mask->words.count, 0, count * sizeof *mask->words.items);
    mask->words.count += count;
    return true;
}

static ALWAYS_INLINE Floats tie_margin(Floats closeness) {
    return floats_mul(floats_from_bits(ints_and(floats_bits(closeness), ints_of(INT32_MAX))),
                      floats_of(TIE_ROUNDING));
}

void unit_mask_add_tile(UnitMask *mask, const Silhouette *silhouette, const DepthTile *tile,
                        uint32_t rank, bool wins_ties) {
    const Ints id = ints_of(mask->first_id + (int32_t)rank * IDS_PER_RANK),
               first_id = ints_of(mask->first_id), has_margin = ints_of(-wins_ties);
    const Rect rect = tile->rect;
    for (int y = rect.top; y < rect.bottom; y++) {
        const float *from = depth_tile_at(tile, rect.left, y);
        int32_t *ids = mask->ids + unit_mask_index(mask, rect.left, y);
        float *closeness = mask->closeness + unit_mask_index(mask, rect.left, y);
        uint64_t *words = silhouette_row(mask, silhouette, y);
        for (size_t x = 0, bit = (size_t)(rect.left - silhouette->rect.left);
             x < (size_t)rect_width(rect); x += LANES, bit += LANES) {
            Floats here = floats_load(from + x);
            Ints covers = floats_greater(here, floats_of(NOTHING_THERE));
            if (!ints_signs(covers))
                continue;
            words[bit / 64] |= (uint64_t)ints_signs(covers) << bit % 64;
            Floats old = floats_load(closeness + x),
                   bar = floats_sub(
                       old, floats_from_bits(ints_and(floats_bits(tie_margin(old)), has_margin)));
            Ints old_ids = ints_load(ids + x),
                 wins = ints_and(
                     covers, ints_or(ints_greater(first_id, old_ids), floats_greater(here, bar)));
            ints_store(ids + x, ints_select(wins, id, old_ids));
            floats_store(closeness + x, floats_select(wins, here, old));
        }
    }
}

static ALWAYS_INLINE void add_bit_range(uint64_t *words, unsigned first, unsigned end) {
    for (unsigned word = first / 64; word * 64 < end; word++)
        words[word] |= UINT64_MAX << (MAX(first, word * 64) - word * 64) &
                       UINT64_MAX >> (word * 64 + 64 - MIN(end, word * 64 + 64));
}

void unit_mask_add_runs(UnitMask *mask, const Silhouette *silhouette, const RunList *runs,
                        uint32_t rank) {
    const int32_t id = mask->first_id + (int32_t)rank * IDS_PER_RANK;
    for (size_t i = 0; i < runs->count; i++) {
        PixelRun run = runs->items[i];
        int32_t *ids = mask->ids + unit_mask_index(mask, 0, run.y);
        add_bit_range(silhouette_row(mask, silhouette, run.y),
                      (unsigned)(run.first - silhouette->rect.left),
                      (unsigned)(run.end - silhouette->rect.left));
        if (run.end - run.first < LANES) {
            ids[run.first] = ids[(run.first + run.end) / 2] = ids[run.end - 1] = id;
            continue;
        }
        for (int x = run.first; x < run.end - LANES; x += LANES)
            ints_store(ids + x, ints_of(id));
        ints_store(ids + run.end - LANES, ints_of(id));
    }
}

// Marking an old id as hidden does no harm, since first_id is even.
void unit_mask_hide_under_runs(UnitMask *mask, const RunList *runs, uint32_t rank) {
    static const int32_t steps[LANES] = {0, 1, 2, 3};
    const Ints end_id = ints_of(mask->first_id + (int32_t)rank * IDS_PER_RANK);
    for (size_t i = 0; i < runs->count; i++) {
        PixelRun run = runs->items[i];
        int32_t *ids = mask->ids + unit_mask_index(mask, 0, run.y);
        for (int x = run.first; x < run.end; x += LANES) {
            Ints old = ints_load(ids + x),
                 hides = ints_and(ints_greater(end_id, old),
                                  ints_greater(ints_of(run.end - x), ints_load(steps)));
            ints_store(ids + x, ints_or(old, ints_and(hides, ints_of(MASK_HIDDEN))));
        }
    }
}

Rect unit_mask_bounds_behind(const UnitMask *mask, const Silhouette *silhouette, Rect rect,
                             float closeness, bool only_edges) {
    Rect bounds = {rect.right, rect.bottom, rect.left, rect.top};
    size_t row_words = silhouette->row_words;
    closeness += 0x1p-12f * fabsf(closeness); // far more than a rasterised surface is rounded by
    for (int y = rect.top; y < rect.bottom; y++) {
        const uint64_t *row = silhouette_row(mask, silhouette, y);
        for (size_t i = 0; i < row_words; i++) {
            uint64_t inner =
                row[i] << 1 & row[i] >> 1 & (row - row_words)[i] & (row + row_words)[i];
            for (uint64_t bits = only_edges ? row[i] & ~inner : row[i]; bits; bits &= bits - 1) {
                int x = silhouette->rect.left + (int)i * 64 + lowest_bit(bits);
                if (x >= rect.left && x < rect.right &&
                    mask->closeness[unit_mask_index(mask, x, y)] <= closeness)
                    bounds = rect_union(bounds, (Rect){x, y, x + 1, y + 1});
            }
        }
    }
    return bounds;
}

void unit_mask_hide_under_tile(UnitMask *mask, const DepthTile *tile, const OccluderTest *test) {
    const Floats scale = floats_of(test->scale), offset = floats_of(test->offset);
    const Ints last_old_id = ints_of(mask->first_id - 1);
    const Rect rect = tile->rect;
    for (int y = rect.top; y < rect.bottom; y++) {
        const float *from = depth_tile_at(tile, rect.left, y),
                    *closeness = mask->closeness + unit_mask_index(mask, rect.left, y);
        int32_t *ids = mask->ids + unit_mask_index(mask, rect.left, y);
        for (int x = 0; x < rect_width(rect); x += LANES) {
            Floats here = floats_load(from + x), own = floats_load(closeness + x),
                   margin = tie_margin(own);
            Ints old = ints_load(ids + x),
                 hides = floats_greater(floats_add(floats_mul(here, scale), offset),
                                        floats_add(own, margin));
            ints_store(ids + x, ints_or(old, ints_and(hides, ints_of(MASK_HIDDEN))));
            if (!test->tie_keys)
                continue;
            unsigned ties =
                ints_signs(ints_and_not(ints_and(floats_greater(here, floats_sub(own, margin)),
                                                 ints_greater(old, last_old_id)),
                                        hides));
            for (; ties; ties &= ties - 1) {
                int32_t *id = ids + x + lowest_bit(ties);
                *id |= test->tie_key > test->tie_keys[unit_mask_rank(mask, *id)] ? MASK_HIDDEN : 0;
            }
        }
    }
}

void unit_mask_free(UnitMask *mask) {
    free(mask->ids);
    free(mask->closeness);
    ARRAY_FREE(&mask->words);
    *mask = (UnitMask){0};
}
