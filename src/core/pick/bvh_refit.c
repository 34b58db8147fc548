// BVH refitting: updates the nodes' boxes as items move, without changing the tree's shape.
#include "core/pick/bvh.h"

#include "core/base/array.h"
#include "core/base/assertion.h"
#include "core/base/bits.h"

// A rebuild is due once the nodes' total surface area has grown by this factor.
#define MAX_AREA_GROWTH 3.0

bool bvh_allow_refits(Bvh *bvh) {
    if (bvh->item_lanes)
        return true;
    uint64_t *dirty_nodes = calloc(bits_words(bvh->node_count), sizeof *dirty_nodes);
    if (!dirty_nodes || !BLOCK_RESIZE(bvh->item_lanes, bvh->item_count)) {
        free(dirty_nodes);
        return false;
    }
    bvh->dirty_nodes = dirty_nodes;
    for (uint32_t index = 0; index < bvh->node_count; index++) {
        const BvhNode *node = &bvh->nodes[index];
        for (uint32_t lane = 0; lane < node->lanes; lane++)
            if (node->children[lane] & BVH_LEAF)
                bvh->item_lanes[node->children[lane] & ~BVH_LEAF] = index * BVH_WIDTH + lane;
    }
    return true;
}

static void update_lane(Bvh *bvh, BvhLane place, const Bounds *bounds) {
    bvh_set_lane_bounds(&bvh->nodes[place / BVH_WIDTH], place % BVH_WIDTH, bounds);
    bits_add(bvh->dirty_nodes, place / BVH_WIDTH);
}

void bvh_move_item(Bvh *bvh, uint32_t item, const Bounds *bounds) {
    ASSERT(bvh->item_lanes && item < bvh->item_count);
    update_lane(bvh, bvh->item_lanes[item], bounds);
}

static void refit_parent_lane(Bvh *bvh, const BvhNode *node) {
    ASSERT(&bvh->nodes[node->parent / BVH_WIDTH] < node);
    Bounds all = bvh_node_bounds(node);
    Bounds old = bvh_lane_bounds(&bvh->nodes[node->parent / BVH_WIDTH], node->parent % BVH_WIDTH);
    bvh->area += bvh_box_area(&all) - bvh_box_area(&old);
    update_lane(bvh, node->parent, &all);
}

// Children come after their parents, so one pass from the end sees every node once.
void bvh_refit(Bvh *bvh) {
    ASSERT(bvh->dirty_nodes != NULL);
    for (size_t word = bits_words(bvh->node_count); word-- > 0;) {
        while (bvh->dirty_nodes[word]) {
            size_t index = word * 64 + (size_t)highest_bit(bvh->dirty_nodes[word]);
            bits_remove(bvh->dirty_nodes, index);
            if (index)
                refit_parent_lane(bvh, &bvh->nodes[index]);
        }
    }
}

bool bvh_needs_rebuild(const Bvh *bvh) {
    return bvh->area > MAX_AREA_GROWTH * bvh->built_area;
}
