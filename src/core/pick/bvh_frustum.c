#include "core/pick/bvh_frustum.h"

#include "core/base/assertion.h"

enum { MAX_ORDERED_SPAN = 32 };

// Finds the signed distance from the plane to one corner of each lane's box: the corner furthest
// inside (the p-vertex) if `inmost`, and otherwise the one furthest outside (the n-vertex).
static inline void corner_distances(const BvhNode *node, const Plane *plane, bool inmost,
                                    double distances[BVH_WIDTH]) {
    Vec3 normal = plane->normal;
    double offset = plane->offset;
    const float *x = node->sides[(normal.x > 0) == inmost ? 3 : 0];
    const float *y = node->sides[(normal.y > 0) == inmost ? 4 : 1];
    const float *z = node->sides[(normal.z > 0) == inmost ? 5 : 2];
    for (int lane = 0; lane < BVH_WIDTH; lane++)
        distances[lane] = normal.x * x[lane] + normal.y * y[lane] + normal.z * z[lane] + offset;
}

// Inserts a step among those from `bottom` up, so that the nearest is popped first.
static void push_in_order(BvhFrustumTraversal *traversal, BvhFrustumStep step, int bottom) {
    ASSERT(traversal->stack_size < BVH_STACK_SIZE);
    int place = traversal->stack_size++;
    for (; place > bottom && traversal->stack[place - 1].depth < step.depth; place--)
        traversal->stack[place] = traversal->stack[place - 1];
    traversal->stack[place] = step;
}

static void open_node(BvhFrustumTraversal *traversal, uint32_t index, unsigned planes) {
    ASSERT(index < traversal->bvh->node_count);
    const BvhNode *node = &traversal->bvh->nodes[index];
    unsigned crossed[BVH_WIDTH] = {0}, outside = 0;
    for (; planes; planes &= planes - 1) {
        int plane = lowest_bit(planes);
        double inmost[BVH_WIDTH], outmost[BVH_WIDTH];
        corner_distances(node, &traversal->frustum->planes[plane], true, inmost);
        corner_distances(node, &traversal->frustum->planes[plane], false, outmost);
        for (int lane = 0; lane < BVH_WIDTH; lane++) {
            outside |= (unsigned)(inmost[lane] < 0) << lane;
            crossed[lane] |= (unsigned)(outmost[lane] < 0) << plane;
        }
    }
    double depths[BVH_WIDTH] = {0};
    if (traversal->max_span == MAX_ORDERED_SPAN)
        corner_distances(node, &(Plane){traversal->forward, 0}, false, depths);
    // Push the last lane first, so that lanes of equal depth are popped in their own order.
    int bottom = traversal->stack_size;
    for (uint32_t lane = node->lanes; lane-- > 0;) {
        bool has_box = node->sides[0][lane] <= node->sides[3][lane];
        if (!(outside >> lane & 1) && has_box) {
            BvhFrustumStep step = {index * BVH_WIDTH + lane, crossed[lane], depths[lane]};
            push_in_order(traversal, step, bottom);
        }
    }
}

static void start_frustum_traversal(BvhFrustumTraversal *traversal, const Bvh *bvh,
                                    const Frustum *frustum, uint32_t max_span) {
    ASSERT(frustum->count >= 0 && frustum->count <= (int)COUNT_OF(frustum->planes));
    traversal->bvh = bvh;
    traversal->frustum = frustum;
    traversal->max_span = max_span;
    traversal->stack_size = 0;
    if (bvh->node_count)
        open_node(traversal, 0, (1u << frustum->count) - 1);
}

void bvh_frustum_start(BvhFrustumTraversal *traversal, const Bvh *bvh, const Frustum *frustum) {
    start_frustum_traversal(traversal, bvh, frustum, UINT32_MAX);
}

void bvh_frustum_start_in_order(BvhFrustumTraversal *traversal, const Bvh *bvh,
                                const Frustum *frustum, Vec3 forward) {
    traversal->forward = forward;
    start_frustum_traversal(traversal, bvh, frustum, MAX_ORDERED_SPAN);
}

// The step that was popped last still lies just above the top of the stack.
bool bvh_frustum_split_last(BvhFrustumTraversal *traversal) {
    BvhFrustumStep step = traversal->stack[traversal->stack_size];
    uint32_t child = traversal->bvh->nodes[step.place / BVH_WIDTH].children[step.place % BVH_WIDTH];
    if (!(child & BVH_LEAF))
        open_node(traversal, child, step.crossed);
    return !(child & BVH_LEAF);
}

bool bvh_frustum_next(BvhFrustumTraversal *traversal, BvhSpan *span) {
    const Bvh *bvh = traversal->bvh;
    while (traversal->stack_size) {
        BvhFrustumStep step = traversal->stack[--traversal->stack_size];
        const BvhNode *parent = &bvh->nodes[step.place / BVH_WIDTH];
        uint32_t lane = step.place % BVH_WIDTH, child = parent->children[lane];
        if (child & BVH_LEAF) {
            traversal->item = child & ~BVH_LEAF;
            *span = (BvhSpan){&traversal->item, 1, step.crossed, bvh_lane_bounds(parent, lane)};
            return true;
        }
        const BvhNode *node = &bvh->nodes[child];
        if (!step.crossed && node->count <= traversal->max_span) {
            *span =
                (BvhSpan){bvh->order + node->first, node->count, 0, bvh_lane_bounds(parent, lane)};
            return true;
        }
        open_node(traversal, child, step.crossed);
    }
    return false;
}
