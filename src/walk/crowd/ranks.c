#include "walk/crowd/ranks.h"

#include "core/base/array.h"
#include "core/base/sort.h"
#include "core/scene/vector.h"

// A block is about this many times as wide as it is deep.
#define WIDTH_OVER_DEPTH 1.5
// While it comes out too deep, its rows are lengthened by this factor.
#define WIDENING 1.2
// Units of one kind whose spacings are within this ratio count as one size.
#define SAME_SIZE_RATIO 1.3
#define ROUNDING 1e-4
enum { SIZE_BITS = 6 };

// The units of one kind and size: a run of Layout.by_rank.
typedef struct {
    size_t first, count;
    double spacing; // the largest
} Rank;

typedef struct {
    RankedUnit *units;
    size_t count;
    double line_length;
    SortPair *by_rank; // each rank's units, from the earliest to the latest
    SortPair *rank_order;
    SortPair *row, *spare;
    float *given_across;
    ARRAY(Rank) ranks;

    size_t row_count;      // of the row that is being filled
    double row_width;      // the sum of its spacings
    double width, depth;   // of the rows that are done
    double front_row_back; // where the first of those is
} Layout;

static uint32_t size_step(double spacing, double smallest) {
    uint32_t step = 0;
    for (; spacing > smallest * SAME_SIZE_RATIO && step + 1 < 1u << SIZE_BITS; step++)
        smallest *= SAME_SIZE_RATIO;
    return step;
}

// Small units can slip between large ones that stand, but not the other way about. So a rank of
// large ones goes in front only if the last of them is ahead of the first of the small.
static bool find_ranks(Layout *layout) {
    const RankedUnit *units = layout->units;
    SortPair *pairs = layout->by_rank;
    double smallest = INFINITY;
    for (uint32_t i = 0; i < layout->count; i++) {
        smallest = lesser(smallest, units[i].spacing);
        pairs[i] = (SortPair){sort_key(units[i].lateness), i};
    }
    sort_pairs(pairs, layout->spare, layout->count);
    for (size_t i = 0; i < layout->count; i++)
        pairs[i].key = units[pairs[i].item].kind << SIZE_BITS |
                       size_step(units[pairs[i].item].spacing, smallest);
    sort_pairs(pairs, layout->spare, layout->count);
    for (size_t first = 0, end = 0; first < layout->count; first = end) {
        double spacing = 0;
        for (; end < layout->count && pairs[end].key == pairs[first].key; end++)
            spacing = greater(spacing, units[pairs[end].item].spacing);
        size_t judged = size_step(spacing, smallest) ? end - 1 : first, index = layout->ranks.count;
        layout->rank_order[index] =
            (SortPair){sort_key(units[pairs[judged].item].lateness), (uint32_t)index};
        if (!ARRAY_PUSH(&layout->ranks, (Rank){first, end - first, spacing}))
            return false;
    }
    sort_pairs(layout->rank_order, layout->spare, layout->ranks.count);
    return true;
}

static void add_to_row(Layout *layout, size_t first, size_t end) {
    for (size_t i = first; i < end; i++) {
        uint32_t unit = layout->by_rank[i].item;
        layout->row[layout->row_count++] = (SortPair){sort_key(layout->given_across[unit]), unit};
        layout->row_width += layout->units[unit].spacing;
    }
}

static void end_row(Layout *layout) {
    size_t count = layout->row_count;
    if (!count)
        return;
    RankedUnit *units = layout->units;
    SortPair *row = layout->row;
    sort_pairs(row, layout->spare, count);
    double depth = 0,
           ends = ((double)units[row[0].item].spacing + units[row[count - 1].item].spacing) / 2;
    for (size_t i = 0; i < count; i++)
        depth = greater(depth, units[row[i].item].spacing);
    double width =
        count > 1 ? greater(layout->row_width, layout->line_length + ends) : layout->row_width;
    double gap = (width - layout->row_width) / (double)MAX(count - 1, 1);
    double across = -(width - ends + units[row[0].item].spacing) / 2;
    for (size_t i = 0; i < count; i++) {
        RankedUnit *unit = &units[row[i].item];
        unit->across = (float)(across + unit->spacing / 2);
        unit->back = (float)(layout->depth + depth / 2);
        across += unit->spacing + gap;
    }
    layout->front_row_back = layout->depth == 0 ? depth / 2 : layout->front_row_back;
    layout->width = greater(layout->width, width);
    layout->depth += depth;
    layout->row_count = 0;
    layout->row_width = 0;
}

// A rank that takes several rows shares them out evenly. Ranks too small for one share a row.
static void fill_rows(Layout *layout, double least_width) {
    layout->width = layout->depth = 0;
    for (size_t i = 0; i < layout->ranks.count; i++) {
        const Rank *rank = &layout->ranks.items[layout->rank_order[i].item];
        double most = greater(ceil(least_width / rank->spacing - ROUNDING),
                              floor(layout->line_length / rank->spacing) + 1);
        size_t rows = (size_t)ceil((double)rank->count / most);
        if (layout->row_width + ((double)rank->count - ROUNDING) * rank->spacing >
            most * rank->spacing)
            end_row(layout);
        for (size_t row = 0; row < rows; row++) {
            add_to_row(layout, rank->first + (row * rank->count + rows - 1) / rows,
                       rank->first + ((row + 1) * rank->count + rows - 1) / rows);
            if (rows > 1)
                end_row(layout);
        }
    }
    end_row(layout);
}

static void lay_out(Layout *layout) {
    double area = 0, mean_back = 0;
    for (size_t i = 0; i < layout->count; i++) {
        area += (double)layout->units[i].spacing * layout->units[i].spacing;
        layout->given_across[i] = layout->units[i].across;
    }
    double width = sqrt(WIDTH_OVER_DEPTH * area);
    do {
        fill_rows(layout, width);
        width *= WIDENING;
    } while (layout->depth > layout->width * (1 + ROUNDING));
    for (size_t i = 0; i < layout->count; i++)
        mean_back += layout->units[i].back / (double)layout->count;
    for (size_t i = 0; i < layout->count; i++)
        layout->units[i].back -=
            (float)(layout->line_length > 0 ? layout->front_row_back : mean_back);
}

bool ranks_lay_out(RankedUnit *units, size_t count, double line_length) {
    Layout layout = {units, count, .line_length = line_length};
    bool has_memory =
        BLOCK_RESIZE(layout.by_rank, 4 * count) && BLOCK_RESIZE(layout.given_across, count);
    if (has_memory && count) {
        layout.rank_order = layout.by_rank + count;
        layout.row = layout.by_rank + 2 * count;
        layout.spare = layout.by_rank + 3 * count;
        has_memory = find_ranks(&layout);
        if (has_memory)
            lay_out(&layout);
    }
    free(layout.by_rank);
    free(layout.given_across);
    ARRAY_FREE(&layout.ranks);
    return has_memory;
}
