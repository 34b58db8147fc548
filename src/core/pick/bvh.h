// A tree of boxes, eight to a node, over items numbered from 0. One serves the entities and one
// each mesh's triangles. Its walks may offer too much but never too little, so the answers to
// queries do not depend on its shape. A zeroed Bvh is empty.
#pragma once

#include "core/scene/bounds.h"

#include <stdint.h>

enum { BVH_WIDTH = 8, BVH_MAX_DEPTH = 32, BVH_STACK_SIZE = BVH_MAX_DEPTH * BVH_WIDTH };
enum { BVH_CACHE_LINE = 64 }; // bytes
#define BVH_LEAF 0x80000000u
#define BVH_NO_ITEM UINT32_MAX

// A place in the tree: node * BVH_WIDTH + lane.
typedef uint32_t BvhLane;

typedef struct {
    _Alignas(
        BVH_CACHE_LINE) float sides[6][BVH_WIDTH]; // low X, Y, Z, then high; unused lanes are empty
    uint32_t children[BVH_WIDTH];                  // a later node, or BVH_LEAF with an item
    BvhLane parent;
    uint32_t first, count; // its run of Bvh.order
    uint32_t lanes;
} BvhNode;

typedef struct {
    BvhNode *nodes;
    void *node_block; // in which they are aligned
    uint32_t *order;
    uint32_t node_count, item_count;
    bool use_avx; // set where the processor has it; clear it to take the portable path

    // Only in a tree that can be refitted.
    BvhLane *item_lanes;   // by item
    uint64_t *dirty_nodes; // a bit for each node whose parent has not seen its change
    double area, built_area;
} Bvh;

// Replaces the tree; when memory runs out, leaves it as it was. Items may be empty.
bool bvh_build(Bvh *bvh, const Bounds *items, uint32_t count, bool refittable);
void bvh_free(Bvh *bvh);
// For assertions: checks the links, the item ranges and the bounds of every node, in linear time.
// No refit may be pending.
bool bvh_is_valid(const Bvh *bvh);

// Offers the items whose boxes meet `bounds`, until `visit` returns true. Returns whether it did.
typedef bool BvhVisit(void *context, uint32_t item);
bool bvh_find_in_bounds(const Bvh *bvh, const Bounds *bounds, BvhVisit *visit, void *context);

// Move any number of items, then refit once before the next walk.
void bvh_move_item(Bvh *bvh, uint32_t item, const Bounds *bounds);
void bvh_refit(Bvh *bvh);
// Whether refitting has stretched the nodes so far that a new build would pay.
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

// Half the surface, which is in proportion to the chance that a ray meets the box.
static inline double bvh_box_area(const Bounds *bounds) {
    Vec3 size = bounds_size(bounds);
    return bounds_is_empty(bounds) ? 0 : size.x * size.y + size.y * size.z + size.z * size.x;
}
