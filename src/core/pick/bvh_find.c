// BVH traversal for the items that overlap an axis-aligned box.
#include "core/pick/bvh.h"

#include "core/base/assertion.h"

bool bvh_find_in_bounds(const Bvh *bvh, const Bounds *bounds, BvhVisit *visit, void *context) {
    uint32_t stack[BVH_STACK_SIZE];
    stack[0] = 0;
    for (int stack_size = bvh->node_count > 0; stack_size;) {
        const BvhNode *node = &bvh->nodes[stack[--stack_size]];
        ASSERT(stack_size + (int)node->lanes <= BVH_STACK_SIZE);
        int meets[BVH_WIDTH] = {1, 1, 1, 1, 1, 1, 1, 1};
        for (int axis = 0; axis < 3; axis++)
            for (int lane = 0; lane < BVH_WIDTH; lane++)
                meets[lane] &= (node->sides[axis][lane] <= bounds->high[axis]) &
                               (node->sides[3 + axis][lane] >= bounds->low[axis]);
        for (uint32_t lane = 0; lane < node->lanes; lane++) {
            uint32_t child = node->children[lane];
            if (meets[lane] && !(child & BVH_LEAF))
                stack[stack_size++] = child;
            else if (meets[lane] && visit(context, child & ~BVH_LEAF))
                return true;
        }
    }
    return false;
}
