#include "core/pick/bvh_ray.h"

#include "core/base/assertion.h"

#include <float.h>

#ifdef CAN_BUILD_AVX
#include <immintrin.h>
#endif

// The relative margin that covers float rounding in the slab test, and an absolute one for an
// origin at 0.
#define SLAB_SLACK 0x1p-21
#define MIN_ORIGIN_NUDGE 1e-15
// This stands for 1 / 0. It is finite, so that a ray along a box's side gives 0 and not NaN.
#define MAX_INVERSE_DIRECTION 1e30

void bvh_ray_start(BvhRayTraversal *traversal, const Bvh *bvh, const Ray *ray,
                   const void *item_data, size_t item_size) {
    const double origin[3] = {ray->origin.x, ray->origin.y, ray->origin.z};
    const double direction[3] = {ray->direction.x, ray->direction.y, ray->direction.z};
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; axis++) {
        double scale = clamp(1 / direction[axis], -MAX_INVERSE_DIRECTION, MAX_INVERSE_DIRECTION);
        double nudge = copysign(fabs(origin[axis]) * SLAB_SLACK + MIN_ORIGIN_NUDGE, scale);
        traversal->entry_origin[axis] = (float)(origin[axis] + nudge);
        traversal->exit_origin[axis] = (float)(origin[axis] - nudge);
        traversal->entry_scale[axis] = (float)(scale * (1 - SLAB_SLACK));
        traversal->exit_scale[axis] = (float)(scale * (1 + SLAB_SLACK));
        traversal->entry_side[axis] = scale < 0 ? axis + 3 : axis;
        traversal->exit_side[axis] = scale < 0 ? axis : axis + 3;
    }
    traversal->bvh = bvh;
    traversal->item_data = item_data;
    traversal->item_size = item_size;
    traversal->stack[0] = (BvhRayStep){0, 0};
    traversal->stack_size = bvh->node_count > 0;
}

// A slab test returns a bit for each lane that the ray hits, and sets `entries` to where it enters.
typedef unsigned LaneTest(const BvhRayTraversal *traversal, const BvhNode *node, float limit,
                          float entries[BVH_WIDTH]);

static inline unsigned test_portably(const BvhRayTraversal *traversal, const BvhNode *node,
                                     float limit, float entries[BVH_WIDTH]) {
    float exits[BVH_WIDTH];
    for (int lane = 0; lane < BVH_WIDTH; lane++) {
        entries[lane] = 0;
        exits[lane] = limit;
    }
    for (int axis = 0; axis < 3; axis++) {
        const float *in = node->sides[traversal->entry_side[axis]];
        const float *out = node->sides[traversal->exit_side[axis]];
        for (int lane = 0; lane < BVH_WIDTH; lane++) {
            float entry = (in[lane] - traversal->entry_origin[axis]) * traversal->entry_scale[axis];
            float exit = (out[lane] - traversal->exit_origin[axis]) * traversal->exit_scale[axis];
            entries[lane] = MAX(entries[lane], entry);
            exits[lane] = MIN(exits[lane], exit);
        }
    }
    unsigned met = 0;
    for (int lane = 0; lane < BVH_WIDTH; lane++)
        met |= (unsigned)(entries[lane] <= exits[lane]) << lane;
    return met;
}

static inline void prefetch_child(const BvhRayTraversal *traversal, const BvhNode *nodes,
                                  uint32_t child) {
    if (child & BVH_LEAF) {
        const char *item = traversal->item_data + (child & ~BVH_LEAF) * traversal->item_size;
        PREFETCH(item);
        PREFETCH(item + traversal->item_size - 1);
        return;
    }
#pragma GCC unroll 4
    for (size_t line = 0; line < sizeof(BvhNode); line += BVH_CACHE_LINE)
        PREFETCH((const char *)&nodes[child] + line);
}

// Inlined into each caller, so that the lane test is too.
static ALWAYS_INLINE uint32_t next_item(BvhRayTraversal *traversal, float limit, LaneTest *test) {
    const BvhNode *nodes = traversal->bvh->nodes;
    BvhRayStep *stack = traversal->stack;
    int stack_size = traversal->stack_size;
    while (stack_size) {
        BvhRayStep step = stack[--stack_size];
        if (step.distance > limit)
            continue;
        if (step.child & BVH_LEAF) {
            traversal->stack_size = stack_size;
            return step.child & ~BVH_LEAF;
        }
        ASSERT(step.child < traversal->bvh->node_count);
        const BvhNode *node = &nodes[step.child];
        ASSERT(stack_size + (int)node->lanes <= BVH_STACK_SIZE);
        float entries[BVH_WIDTH];
        int bottom = stack_size;
        // Mask out the unused lanes: from far enough away, rounding makes even an empty box seem
        // hit.
        unsigned used = (1u << node->lanes) - 1;
        for (unsigned met = test(traversal, node, limit, entries) & used; met; met &= met - 1) {
            int lane = lowest_bit(met), place = stack_size++;
            prefetch_child(traversal, nodes, node->children[lane]);
            for (; place > bottom && stack[place - 1].distance < entries[lane]; place--)
                stack[place] = stack[place - 1];
            stack[place] = (BvhRayStep){node->children[lane], entries[lane]};
        }
    }
    traversal->stack_size = 0;
    return BVH_NO_ITEM;
}

#ifdef CAN_BUILD_AVX
#define AVX __attribute__((target("avx")))

AVX static inline __m256 slab_distances(const float *sides, float origin, float scale) {
    return _mm256_mul_ps(_mm256_sub_ps(_mm256_load_ps(sides), _mm256_set1_ps(origin)),
                         _mm256_set1_ps(scale));
}

AVX static inline unsigned test_with_avx(const BvhRayTraversal *traversal, const BvhNode *node,
                                         float limit, float entries[BVH_WIDTH]) {
    __m256 entry = _mm256_setzero_ps(), exit = _mm256_set1_ps(limit);
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; axis++) {
        entry = _mm256_max_ps(entry, slab_distances(node->sides[traversal->entry_side[axis]],
                                                    traversal->entry_origin[axis],
                                                    traversal->entry_scale[axis]));
        exit = _mm256_min_ps(exit, slab_distances(node->sides[traversal->exit_side[axis]],
                                                  traversal->exit_origin[axis],
                                                  traversal->exit_scale[axis]));
    }
    _mm256_storeu_ps(entries, entry);
    return (unsigned)_mm256_movemask_ps(_mm256_cmp_ps(entry, exit, _CMP_LE_OQ));
}

AVX static uint32_t next_item_with_avx(BvhRayTraversal *traversal, float limit) {
    return next_item(traversal, limit, test_with_avx);
}
#endif

uint32_t bvh_ray_next(BvhRayTraversal *traversal, double limit) {
    float rounded_up = (float)lesser(limit * (1 + SLAB_SLACK), FLT_MAX);
#ifdef CAN_BUILD_AVX
    if (traversal->bvh->use_avx)
        return next_item_with_avx(traversal, rounded_up);
#endif
    return next_item(traversal, rounded_up, test_portably);
}
