#include "core/pick/bvh_frustum.h"

enum { ORDERED_SPAN = 32 };

// The plane's distance from each lane's corner that lies furthest in, or furthest out.
static inline void corner_distances(const TreeNode *node, const Plane *plane, bool inmost,
                                    double distances[TREE_WIDTH]) {
    Vec3 normal = plane->normal;
    double offset = plane->offset;
    const float *x = node->sides[(normal.x > 0) == inmost ? 3 : 0];
    const float *y = node->sides[(normal.y > 0) == inmost ? 4 : 1];
    const float *z = node->sides[(normal.z > 0) == inmost ? 5 : 2];
    for (int lane = 0; lane < TREE_WIDTH; lane++)
        distances[lane] = normal.x * x[lane] + normal.y * y[lane] + normal.z * z[lane] + offset;
}

static void push_in_order(TreeSweep *sweep, TreeSweepStep step, int bottom) {
    int place = sweep->waiting++;
    for (; place > bottom && sweep->stack[place - 1].depth < step.depth; place--)
        sweep->stack[place] = sweep->stack[place - 1];
    sweep->stack[place] = step;
}

static void open_node(TreeSweep *sweep, uint32_t index, unsigned planes) {
    const TreeNode *node = &sweep->tree->nodes[index];
    unsigned crossed[TREE_WIDTH] = {0}, outside = 0;
    for (; planes; planes &= planes - 1) {
        int plane = lowest_bit(planes);
        double inmost[TREE_WIDTH], outmost[TREE_WIDTH];
        corner_distances(node, &sweep->frustum->planes[plane], true, inmost);
        corner_distances(node, &sweep->frustum->planes[plane], false, outmost);
        for (int lane = 0; lane < TREE_WIDTH; lane++) {
            outside |= (unsigned)(inmost[lane] < 0) << lane;
            crossed[lane] |= (unsigned)(outmost[lane] < 0) << plane;
        }
    }
    double depths[TREE_WIDTH] = {0};
    if (sweep->longest_span == ORDERED_SPAN)
        corner_distances(node, &(Plane){sweep->forward, 0}, false, depths);
    // Last lane first, so that items in one place come off the stack in their own order.
    int bottom = sweep->waiting;
    for (uint32_t lane = node->lanes; lane-- > 0;)
        if (!(outside >> lane & 1) && node->sides[0][lane] <= node->sides[3][lane])
            push_in_order(sweep,
                          (TreeSweepStep){index * TREE_WIDTH + lane, crossed[lane], depths[lane]},
                          bottom);
}

static void start(TreeSweep *sweep, const Tree *tree, const Frustum *frustum,
                  uint32_t longest_span) {
    sweep->tree = tree;
    sweep->frustum = frustum;
    sweep->longest_span = longest_span;
    sweep->waiting = 0;
    if (tree->node_count)
        open_node(sweep, 0, (1u << frustum->count) - 1);
}

void tree_sweep_start(TreeSweep *sweep, const Tree *tree, const Frustum *frustum) {
    start(sweep, tree, frustum, UINT32_MAX);
}

void tree_sweep_start_in_order(TreeSweep *sweep, const Tree *tree, const Frustum *frustum,
                               Vec3 forward) {
    sweep->forward = forward;
    start(sweep, tree, frustum, ORDERED_SPAN);
}

bool tree_sweep_next(TreeSweep *sweep, TreeSpan *span) {
    const Tree *tree = sweep->tree;
    while (sweep->waiting) {
        TreeSweepStep step = sweep->stack[--sweep->waiting];
        const TreeNode *parent = &tree->nodes[step.place / TREE_WIDTH];
        uint32_t lane = step.place % TREE_WIDTH, child = parent->children[lane];
        if (child & TREE_LEAF) {
            sweep->item = child & ~TREE_LEAF;
            *span = (TreeSpan){&sweep->item, 1, step.crossed, tree_lane_bounds(parent, lane)};
            return true;
        }
        const TreeNode *node = &tree->nodes[child];
        if (!step.crossed && node->count <= sweep->longest_span) {
            *span = (TreeSpan){tree->order + node->first, node->count, 0,
                               tree_lane_bounds(parent, lane)};
            return true;
        }
        open_node(sweep, child, step.crossed);
    }
    return false;
}
