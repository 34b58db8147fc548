// A tree of boxes, eight to a node, over items numbered from 0. One serves the entities and one
// each mesh's triangles. Its walks may offer too much but never too little, so the answers to
// queries do not depend on its shape. A zeroed Tree is empty.
#pragma once

#include "core/scene/bounds.h"

#include <stdint.h>

enum { TREE_WIDTH = 8, TREE_MAX_DEPTH = 32, TREE_STACK_SIZE = TREE_MAX_DEPTH * TREE_WIDTH };
#define TREE_LEAF 0x80000000u
#define TREE_NO_ITEM UINT32_MAX

// A place in the tree: node * TREE_WIDTH + lane.
typedef uint32_t TreePlace;

typedef struct {
    _Alignas(64) float sides[6][TREE_WIDTH]; // low X, Y, Z, then high; unused lanes are empty
    uint32_t children[TREE_WIDTH];           // a later node, or TREE_LEAF with an item
    TreePlace parent;
    uint32_t first, count; // its run of Tree.order
    uint32_t lanes;
} TreeNode;

typedef struct {
    TreeNode *nodes;
    void *node_block; // in which they are aligned
    uint32_t *order;
    uint32_t node_count, item_count;
    bool use_avx; // set where the processor has it; clear it to take the portable path

    // Only in a tree that can be refitted.
    TreePlace *homes; // by item
    uint64_t *stale;  // a bit for each node whose parent has not seen its change
    double area, built_area;
} Tree;

// Replaces the tree; when memory runs out, leaves it as it was. Items may be empty.
bool tree_build(Tree *tree, const Bounds *items, uint32_t count, bool refittable);
void tree_free(Tree *tree);

// Offers the items whose boxes meet `bounds`, until `visit` returns true. Returns whether it did.
typedef bool TreeVisit(void *context, uint32_t item);
bool tree_find_in_bounds(const Tree *tree, const Bounds *bounds, TreeVisit *visit, void *context);

// Move any number of items, then refit once before the next walk.
void tree_move_item(Tree *tree, uint32_t item, const Bounds *bounds);
void tree_refit(Tree *tree);
// Whether refitting has stretched the nodes so far that a new build would pay.
bool tree_is_worn(const Tree *tree);

static inline Bounds tree_lane_bounds(const TreeNode *node, uint32_t lane) {
    return (Bounds){{node->sides[0][lane], node->sides[1][lane], node->sides[2][lane]},
                    {node->sides[3][lane], node->sides[4][lane], node->sides[5][lane]}};
}

static inline Bounds tree_node_bounds(const TreeNode *node) {
    Bounds all = BOUNDS_EMPTY;
    for (uint32_t lane = 0; lane < TREE_WIDTH; lane++) {
        Bounds bounds = tree_lane_bounds(node, lane);
        bounds_add(&all, &bounds);
    }
    return all;
}

static inline void tree_set_lane_bounds(TreeNode *node, uint32_t lane, const Bounds *bounds) {
    for (int axis = 0; axis < 3; axis++) {
        node->sides[axis][lane] = bounds->low[axis];
        node->sides[3 + axis][lane] = bounds->high[axis];
    }
}

// Half the surface, which is in proportion to the chance that a ray meets the box.
static inline double tree_box_area(const Bounds *bounds) {
    Vec3 size = bounds_size(bounds);
    return bounds_is_empty(bounds) ? 0 : size.x * size.y + size.y * size.z + size.z * size.x;
}
