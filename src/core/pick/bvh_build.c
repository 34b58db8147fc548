// Builds a linear BVH (LBVH): sorts the items by the Morton codes of their centres, and splits each
// sorted range at the highest bit in which its codes differ.
#include "core/pick/bvh.h"

#include "core/base/assertion.h"
#include "core/base/bits.h"
#include "core/base/sort.h"

#include <string.h>

// Below LAST_SPATIAL_DEPTH, ranges are simply halved, which keeps the tree within BVH_MAX_DEPTH.
// MORTON_CELLS is the size of the grid along each axis.
enum { LAST_SPATIAL_DEPTH = BVH_MAX_DEPTH - 10, MORTON_CELLS = 1024 };

// Flags above the 30-bit Morton code. A floor among crates would enlarge every node above it, so
// large items get a branch of their own, as do empty ones.
#define KEY_LARGE 0x40000000u
#define KEY_EMPTY 0x80000000u

typedef struct {
    uint32_t first, count; // a range of Builder.pairs
} Run;

typedef struct {
    Bvh bvh;
    uint32_t node_capacity;
    const Bounds *items;
    SortPair *pairs, *spare;
} Builder;

// Moves each of the low ten bits to three times its position, to interleave with two other axes.
static uint32_t spread_bits(uint32_t cell) {
    cell = (cell | cell << 16) & 0x030000FFu;
    cell = (cell | cell << 8) & 0x0300F00Fu;
    cell = (cell | cell << 4) & 0x030C30C3u;
    return (cell | cell << 2) & 0x09249249u;
}

static double longest_side(const Bounds *bounds) {
    Vec3 size = bounds_size(bounds);
    return greater(size.x, greater(size.y, size.z));
}

static uint32_t morton_key(const Bounds *item, const Bounds *all, double cell_scale) {
    if (bounds_is_empty(item))
        return KEY_EMPTY;
    Vec3 cell = vec3_scale(vec3_sub(bounds_center(item), vec3_from(all->low)), cell_scale);
    uint32_t key = spread_bits((uint32_t)cell.x) << 2 | spread_bits((uint32_t)cell.z) << 1 |
                   spread_bits((uint32_t)cell.y);
    bool is_large = longest_side(item) * cell_scale > MORTON_CELLS / 4.0;
    return is_large ? key | KEY_LARGE : key;
}

static void sort_run(Builder *builder, Run run) {
    SortPair *pairs = builder->pairs + run.first;
    Bounds all = BOUNDS_EMPTY;
    for (uint32_t i = 0; i < run.count; i++)
        bounds_add(&all, &builder->items[pairs[i].item]);
    double side = longest_side(&all), cell_scale = side > 0 ? (MORTON_CELLS - 0.5) / side : 0;
    for (uint32_t i = 0; i < run.count; i++)
        pairs[i].key = morton_key(&builder->items[pairs[i].item], &all, cell_scale);
    sort_pairs(pairs, builder->spare, run.count);
}

// Returns how many of the run's items go before the split.
static uint32_t find_morton_split(Builder *builder, Run run, int depth) {
    ASSERT(run.count >= 2);
    if (depth > LAST_SPATIAL_DEPTH)
        return run.count / 2;
    const SortPair *pairs = builder->pairs + run.first;
    uint32_t low = 0, high = run.count - 1;
    if (pairs[low].key == pairs[high].key)
        // not sorted yet, or all in one cell: sort on a grid that fits the run
        sort_run(builder, run);
    uint32_t difference = pairs[low].key ^ pairs[high].key;
    if (!difference)
        return run.count / 2;
    uint32_t bit = 1u << highest_bit(difference);
    while (high - low > 1) {
        uint32_t middle = (low + high) / 2;
        if (pairs[middle].key & bit)
            high = middle;
        else
            low = middle;
    }
    return high;
}

// Makes room for `size` more runs after runs[after].
static void open_gap(Run *runs, uint32_t *count, uint32_t after, uint32_t size) {
    ASSERT(after < *count && *count + size <= BVH_WIDTH);
    memmove(runs + after + 1 + size, runs + after + 1, (*count - after - 1) * sizeof *runs);
    *count += size;
}

// Divides a run among a node's lanes, and returns how many it uses. Runs too long for one node are
// split first; then short runs are spread over the lanes left, an item to each. That keeps the
// lowest nodes, which take most of the memory, well filled.
static uint32_t partition_into_lanes(Builder *builder, Run whole, int depth, Run runs[BVH_WIDTH]) {
    uint32_t count = whole.count > 0;
    runs[0] = whole;
    while (count && count < BVH_WIDTH) {
        uint32_t longest = 0, shortest = BVH_WIDTH;
        for (uint32_t i = 0; i < count; i++) {
            if (runs[i].count > runs[longest].count)
                longest = i;
            if (runs[i].count > 1 &&
                (shortest == BVH_WIDTH || runs[i].count < runs[shortest].count))
                shortest = i;
        }
        if (runs[longest].count > BVH_WIDTH) {
            Run run = runs[longest];
            uint32_t cut = find_morton_split(builder, run, depth);
            ASSERT(cut > 0 && cut < run.count);
            open_gap(runs, &count, longest, 1);
            runs[longest].count = cut;
            runs[longest + 1] = (Run){run.first + cut, run.count - cut};
        } else if (shortest < BVH_WIDTH && count + runs[shortest].count - 1 <= BVH_WIDTH) {
            Run run = runs[shortest];
            open_gap(runs, &count, shortest, run.count - 1);
            for (uint32_t i = 0; i < run.count; i++)
                runs[shortest + i] = (Run){run.first + i, 1};
        } else {
            break;
        }
    }
    return count;
}

static bool reserve_nodes(Builder *builder, uint32_t capacity) {
    Bvh *bvh = &builder->bvh;
    const size_t alignment = _Alignof(BvhNode);
    bool is_addressable = (uint64_t)capacity * sizeof(BvhNode) < SIZE_MAX / 2;
    char *block = is_addressable ? malloc(capacity * sizeof(BvhNode) + alignment) : NULL;
    if (!block)
        return false;
    BvhNode *nodes = (BvhNode *)(void *)(block + alignment - (uintptr_t)block % alignment);
    block_use_large_pages(nodes, capacity * sizeof *nodes);
    if (bvh->node_count)
        memcpy(nodes, bvh->nodes, bvh->node_count * sizeof *nodes);
    free(bvh->node_block);
    bvh->node_block = block;
    bvh->nodes = nodes;
    builder->node_capacity = capacity;
    return true;
}

// Adds the subtree for a run, and sets *all to its bounds. Returns false if memory runs out.
static bool add_node(Builder *builder, Run run, BvhLane parent, int depth, Bounds *all) {
    ASSERT(depth < BVH_MAX_DEPTH);
    Bvh *bvh = &builder->bvh;
    if (bvh->node_count == builder->node_capacity && !reserve_nodes(builder, 2 * bvh->node_count))
        return false;
    uint32_t index = bvh->node_count++;
    Run runs[BVH_WIDTH];
    BvhNode node = {.parent = parent, .first = run.first, .count = run.count};
    node.lanes = partition_into_lanes(builder, run, depth, runs);
    *all = BOUNDS_EMPTY;
    for (uint32_t lane = 0; lane < BVH_WIDTH; lane++) {
        Bounds bounds = BOUNDS_EMPTY;
        BvhLane place = index * BVH_WIDTH + lane;
        if (lane < node.lanes && runs[lane].count == 1) {
            uint32_t item = builder->pairs[runs[lane].first].item;
            node.children[lane] = BVH_LEAF | item;
            bounds = builder->items[item];
            bvh->order[runs[lane].first] = item;
        } else if (lane < node.lanes) {
            node.children[lane] = bvh->node_count;
            if (!add_node(builder, runs[lane], place, depth + 1, &bounds))
                return false;
            bvh->area += bvh_box_area(&bounds);
        }
        bvh_set_lane_bounds(&node, lane, &bounds);
        bounds_add(all, &bounds);
    }
    bvh->nodes[index] = node;
    return true;
}

static bool build(Builder *builder, uint32_t count, bool refittable) {
    Bvh *bvh = &builder->bvh;
    if (!BLOCK_RESIZE(builder->pairs, count) || !BLOCK_RESIZE(builder->spare, count) ||
        !BLOCK_RESIZE(bvh->order, count) || !reserve_nodes(builder, count / 3 + 1))
        return false;
    for (uint32_t item = 0; item < count; item++)
        builder->pairs[item] = (SortPair){0, item};
    Bounds all;
    if (!add_node(builder, (Run){0, count}, 0, 0, &all))
        return false;
    bvh->item_count = count;
    bvh->built_area = bvh->area;
#ifdef CAN_BUILD_AVX
    bvh->use_avx = __builtin_cpu_supports("avx");
#endif
    return !refittable || bvh_allow_refits(bvh);
}

bool bvh_build(Bvh *bvh, const Bounds *items, uint32_t count, bool refittable) {
    ASSERT(count < BVH_LEAF);
    Builder builder = {.items = items};
    bool built = build(&builder, count, refittable);
    ASSERT(!built || bvh_is_valid(&builder.bvh));
    free(builder.pairs);
    free(builder.spare);
    bvh_free(built ? bvh : &builder.bvh);
    if (built)
        *bvh = builder.bvh;
    return built;
}

void bvh_free(Bvh *bvh) {
    free(bvh->node_block);
    free(bvh->order);
    free(bvh->item_lanes);
    free(bvh->dirty_nodes);
    *bvh = (Bvh){0};
}
