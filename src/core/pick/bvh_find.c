// Walks a tree through a box.
#include "core/pick/bvh.h"

bool tree_find_in_bounds(const Tree *tree, const Bounds *bounds, TreeVisit *visit, void *context) {
    uint32_t stack[TREE_STACK_SIZE];
    stack[0] = 0;
    for (int waiting = tree->node_count > 0; waiting;) {
        const TreeNode *node = &tree->nodes[stack[--waiting]];
        int meets[TREE_WIDTH] = {1, 1, 1, 1, 1, 1, 1, 1};
        for (int axis = 0; axis < 3; axis++)
            for (int lane = 0; lane < TREE_WIDTH; lane++)
                meets[lane] &= (node->sides[axis][lane] <= bounds->high[axis]) &
                               (node->sides[3 + axis][lane] >= bounds->low[axis]);
        for (uint32_t lane = 0; lane < node->lanes; lane++) {
            uint32_t child = node->children[lane];
            if (meets[lane] && !(child & TREE_LEAF))
                stack[waiting++] = child;
            else if (meets[lane] && visit(context, child & ~TREE_LEAF))
                return true;
        }
    }
    return false;
}
