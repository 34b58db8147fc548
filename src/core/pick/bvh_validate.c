// Checks a BVH's structure, for assertions.
#include "core/pick/bvh.h"

static bool bounds_are_same(const Bounds *a, const Bounds *b) {
    bool same = true;
    for (int axis = 0; axis < 3; axis++)
        same &= a->low[axis] == b->low[axis] && a->high[axis] == b->high[axis];
    return same;
}

// A node's lanes must cover its range of `order` from left to right, without gaps.
static bool bvh_node_is_valid(const Bvh *bvh, uint32_t index) {
    const BvhNode *node = &bvh->nodes[index];
    uint32_t next = node->first;
    if (node->lanes > BVH_WIDTH)
        return false;
    for (uint32_t lane = 0; lane < node->lanes; lane++) {
        BvhLane place = index * BVH_WIDTH + lane;
        uint32_t child = node->children[lane], item = child & ~BVH_LEAF;
        if (child & BVH_LEAF) {
            if (item >= bvh->item_count || next >= bvh->item_count || bvh->order[next++] != item)
                return false;
            if (bvh->item_lanes && bvh->item_lanes[item] != place)
                return false;
            continue;
        }
        if (child <= index || child >= bvh->node_count)
            return false;
        const BvhNode *below = &bvh->nodes[child];
        Bounds stored = bvh_lane_bounds(node, lane), actual = bvh_node_bounds(below);
        if (below->parent != place || below->first != next || !bounds_are_same(&stored, &actual))
            return false;
        next += below->count;
    }
    return next == node->first + node->count;
}

bool bvh_is_valid(const Bvh *bvh) {
    for (uint32_t index = 0; index < bvh->node_count; index++)
        if (!bvh_node_is_valid(bvh, index))
            return false;
    return !bvh->node_count || bvh->nodes[0].count == bvh->item_count;
}
