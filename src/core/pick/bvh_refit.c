// Keeps a tree's boxes true as its items move, without changing its shape.
#include "core/pick/bvh.h"

#include "core/base/bits.h"

#define WORN_GROWTH 3.0

static void set_place(Bvh *bvh, BvhLane place, const Bounds *bounds) {
    bvh_set_lane_bounds(&bvh->nodes[place / BVH_WIDTH], place % BVH_WIDTH, bounds);
    bits_add(bvh->stale, place / BVH_WIDTH);
}

void bvh_move_item(Bvh *bvh, uint32_t item, const Bounds *bounds) {
    set_place(bvh, bvh->homes[item], bounds);
}

static void tell_parent(Bvh *bvh, const BvhNode *node) {
    Bounds all = bvh_node_bounds(node);
    Bounds old = bvh_lane_bounds(&bvh->nodes[node->parent / BVH_WIDTH], node->parent % BVH_WIDTH);
    bvh->area += bvh_box_area(&all) - bvh_box_area(&old);
    set_place(bvh, node->parent, &all);
}

// Children come after their parents, so one pass from the end sees every node once.
void bvh_refit(Bvh *bvh) {
    for (size_t word = bits_words(bvh->node_count); word-- > 0;) {
        while (bvh->stale[word]) {
            size_t index = word * 64 + (size_t)highest_bit(bvh->stale[word]);
            bits_remove(bvh->stale, index);
            if (index)
                tell_parent(bvh, &bvh->nodes[index]);
        }
    }
}

bool bvh_is_worn(const Bvh *bvh) {
    return bvh->area > WORN_GROWTH * bvh->built_area;
}
