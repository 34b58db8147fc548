// Keeps a tree's boxes true as its items move, without changing its shape.
#include "core/pick/bvh.h"

#include "core/base/bits.h"

#define WORN_GROWTH 3.0

static void set_place(Tree *tree, TreePlace place, const Bounds *bounds) {
    tree_set_lane_bounds(&tree->nodes[place / TREE_WIDTH], place % TREE_WIDTH, bounds);
    bits_add(tree->stale, place / TREE_WIDTH);
}

void tree_move_item(Tree *tree, uint32_t item, const Bounds *bounds) {
    set_place(tree, tree->homes[item], bounds);
}

static void tell_parent(Tree *tree, const TreeNode *node) {
    Bounds all = tree_node_bounds(node);
    Bounds old =
        tree_lane_bounds(&tree->nodes[node->parent / TREE_WIDTH], node->parent % TREE_WIDTH);
    tree->area += tree_box_area(&all) - tree_box_area(&old);
    set_place(tree, node->parent, &all);
}

// Children come after their parents, so one pass from the end sees every node once.
void tree_refit(Tree *tree) {
    for (size_t word = bits_words(tree->node_count); word-- > 0;) {
        while (tree->stale[word]) {
            size_t index = word * 64 + (size_t)highest_bit(tree->stale[word]);
            bits_remove(tree->stale, index);
            if (index)
                tell_parent(tree, &tree->nodes[index]);
        }
    }
}

bool tree_is_worn(const Tree *tree) {
    return tree->area > WORN_GROWTH * tree->built_area;
}
