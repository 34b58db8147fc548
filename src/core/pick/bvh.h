// An 8-wide bounding volume hierarchy (BVH) over items that are numbered from 0. One holds the
// entities, and one holds each mesh's triangles. Traversals are conservative: they may report too
// many items but never too few, so the answer to a query does not depend on the tree's shape. A
// zeroed Bvh is empty.
#pragma once

#include "core/scene/bounds.h"

#include <stdint.h>

enum { BVH_WIDTH = 8, BVH_MAX_DEPTH = 32, BVH_STACK_SIZE = BVH_MAX_DEPTH * BVH_WIDTH };
enum { BVH_CACHE_LINE = 64 }; // bytes
#define BVH_LEAF 0x80000000u
#define BVH_NO_ITEM UINT32_MAX

// A lane is one of a node's eight child positions. A BvhLane names one: node * BVH_WIDTH + lane.
typedef uint32_t BvhLane;

typedef struct {
    // The children's boxes, laid out for SIMD: low X, Y and Z, then high. Unused lanes are empty.
    _Alignas(BVH_CACHE_LINE) float sides[6][BVH_WIDTH];
    uint32_t children[BVH_WIDTH]; // the index of a later node, or BVH_LEAF | item
    BvhLane parent;               // the lane that holds this node; unused in the root
    uint32_t first, count;        // the range of Bvh.order that lies below this node
    uint32_t lanes;               // how many lanes are in use
} BvhNode;

typedef struct {
    BvhNode *nodes;   // the root is first
    void *node_block; // the allocation within which `nodes` is aligned
    uint32_t *order;  // the items, in the order of their leaves
    uint32_t node_count, item_count;
    bool use_avx; // set if the processor has AVX; clear it to take the portable path

    // The remaining fields serve refitting. The arrays are NULL unless the BVH is refittable.
    BvhLane *item_lanes;     // by item: the lane that holds it
    uint64_t *dirty_nodes;   // a bit for each node whose box in its parent is out of date
    double area, built_area; // the sum of bvh_box_area over nodes below the root: now, and as built
} Bvh;

// Builds a BVH over `count` boxes, which may be empty, in place of the old one. Returns false,
// keeping the old one, if memory runs out.
bool bvh_build(Bvh *bvh, const Bounds *items, uint32_t count, bool refittable);
void bvh_free(Bvh *bvh);
// For assertions: checks the links, the item ranges and the bounds of every node, in linear time.
// No refit may be pending.
bool bvh_is_valid(const Bvh *bvh);

// bvh_find_in_bounds calls `visit` for each item whose box overlaps `bounds`. It stops and returns
// true as soon as `visit` does, and otherwise returns false.
typedef bool BvhVisit(void *context, uint32_t item);
bool bvh_find_in_bounds(const Bvh *bvh, const Bounds *bounds, BvhVisit *visit, void *context);

// Makes a BVH refittable, if it is not. Returns false, changing nothing, if memory runs out.
bool bvh_allow_refits(Bvh *bvh);
// Changes an item's box in a refittable BVH. After moving any number of items, call bvh_refit once
// before the next traversal.
void bvh_move_item(Bvh *bvh, uint32_t item, const Bounds *bounds);
void bvh_refit(Bvh *bvh);
// Returns whether refitting has enlarged the nodes so much that a rebuild would pay for itself.
bool bvh_needs_rebuild(const Bvh *bvh);

static inline Bounds bvh_lane_bounds(const BvhNode *node, uint32_t lane) {
    return (Bounds){{node->sides[0][lane], node->sides[1][lane], node->sides[2][lane]},
                    {node->sides[3][lane], node->sides[4][lane], node->sides[5][lane]}};
}

static inline Bounds bvh_node_bounds(const BvhNode *node) {
    Bounds all = BOUNDS_EMPTY;
    for (uint32_t lane = 0; lane < BVH_WIDTH; lane++) {
        Bounds bounds = bvh_lane_bounds(node, lane);
        bounds_add(&all, &bounds);
    }
    return all;
}

static inline void bvh_set_lane_bounds(BvhNode *node, uint32_t lane, const Bounds *bounds) {
    for (int axis = 0; axis < 3; axis++) {
        node->sides[axis][lane] = bounds->low[axis];
        node->sides[3 + axis][lane] = bounds->high[axis];
    }
}

// Returns half a box's surface area, which is proportional to the chance that a ray hits it.
static inline double bvh_box_area(const Bounds *bounds) {
    Vec3 size = bounds_size(bounds);
    return bounds_is_empty(bounds) ? 0 : size.x * size.y + size.y * size.z + size.z * size.x;
}
