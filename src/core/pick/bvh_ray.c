#include "core/pick/bvh_ray.h"

#include <float.h>

#ifdef CAN_BUILD_AVX
#include <immintrin.h>
#endif

#define SLACK 0x1p-21
// Stands for 1 / 0. It is finite, so that a ray along a box's side gives 0 and not NaN.
#define STEEPEST 1e30

void tree_ray_start(TreeRay *walk, const Tree *tree, const Ray *ray, const void *item_data,
                    size_t item_size) {
    const double origin[3] = {ray->origin.x, ray->origin.y, ray->origin.z};
    const double direction[3] = {ray->direction.x, ray->direction.y, ray->direction.z};
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; axis++) {
        double scale = clamp(1 / direction[axis], -STEEPEST, STEEPEST);
        double nudge = copysign(fabs(origin[axis]) * SLACK + 1e-15, scale);
        walk->entry_origin[axis] = (float)(origin[axis] + nudge);
        walk->exit_origin[axis] = (float)(origin[axis] - nudge);
        walk->entry_scale[axis] = (float)(scale * (1 - SLACK));
        walk->exit_scale[axis] = (float)(scale * (1 + SLACK));
        walk->entry_side[axis] = scale < 0 ? axis + 3 : axis;
        walk->exit_side[axis] = scale < 0 ? axis : axis + 3;
    }
    walk->tree = tree;
    walk->item_data = item_data;
    walk->item_size = item_size;
    walk->stack[0] = (TreeRayStep){0, 0};
    walk->waiting = tree->node_count > 0;
}

// Returns a bit for each lane that the ray meets, and where it enters each.
typedef unsigned LaneTest(const TreeRay *walk, const TreeNode *node, float limit,
                          float entries[TREE_WIDTH]);

static inline unsigned test_portably(const TreeRay *walk, const TreeNode *node, float limit,
                                     float entries[TREE_WIDTH]) {
    float exits[TREE_WIDTH];
    for (int lane = 0; lane < TREE_WIDTH; lane++) {
        entries[lane] = 0;
        exits[lane] = limit;
    }
    for (int axis = 0; axis < 3; axis++) {
        const float *in = node->sides[walk->entry_side[axis]];
        const float *out = node->sides[walk->exit_side[axis]];
        for (int lane = 0; lane < TREE_WIDTH; lane++) {
            float entry = (in[lane] - walk->entry_origin[axis]) * walk->entry_scale[axis];
            float exit = (out[lane] - walk->exit_origin[axis]) * walk->exit_scale[axis];
            entries[lane] = MAX(entries[lane], entry);
            exits[lane] = MIN(exits[lane], exit);
        }
    }
    unsigned met = 0;
    for (int lane = 0; lane < TREE_WIDTH; lane++)
        met |= (unsigned)(entries[lane] <= exits[lane]) << lane;
    return met;
}

static inline void prefetch_child(const TreeRay *walk, const TreeNode *nodes, uint32_t child) {
    if (child & TREE_LEAF) {
        const char *item = walk->item_data + (child & ~TREE_LEAF) * walk->item_size;
        PREFETCH(item);
        PREFETCH(item + walk->item_size - 1);
        return;
    }
#pragma GCC unroll 4
    for (size_t line = 0; line < sizeof(TreeNode); line += 64)
        PREFETCH((const char *)&nodes[child] + line);
}

// Inlined into each caller, so that the lane test is too.
static ALWAYS_INLINE uint32_t next_item(TreeRay *walk, float limit, LaneTest *test) {
    const TreeNode *nodes = walk->tree->nodes;
    TreeRayStep *stack = walk->stack;
    int waiting = walk->waiting;
    while (waiting) {
        TreeRayStep step = stack[--waiting];
        if (step.distance > limit)
            continue;
        if (step.child & TREE_LEAF) {
            walk->waiting = waiting;
            return step.child & ~TREE_LEAF;
        }
        const TreeNode *node = &nodes[step.child];
        float entries[TREE_WIDTH];
        int bottom = waiting;
        // From far enough away, even an empty lane's box seems to be met.
        unsigned used = (1u << node->lanes) - 1;
        for (unsigned met = test(walk, node, limit, entries) & used; met; met &= met - 1) {
            int lane = lowest_bit(met), place = waiting++;
            prefetch_child(walk, nodes, node->children[lane]);
            for (; place > bottom && stack[place - 1].distance < entries[lane]; place--)
                stack[place] = stack[place - 1];
            stack[place] = (TreeRayStep){node->children[lane], entries[lane]};
        }
    }
    walk->waiting = 0;
    return TREE_NO_ITEM;
}

#ifdef CAN_BUILD_AVX
#define AVX __attribute__((target("avx")))

AVX static inline __m256 crossings(const float *sides, float origin, float scale) {
    return _mm256_mul_ps(_mm256_sub_ps(_mm256_load_ps(sides), _mm256_set1_ps(origin)),
                         _mm256_set1_ps(scale));
}

AVX static inline unsigned test_with_avx(const TreeRay *walk, const TreeNode *node, float limit,
                                         float entries[TREE_WIDTH]) {
    __m256 entry = _mm256_setzero_ps(), exit = _mm256_set1_ps(limit);
#pragma GCC unroll 3
    for (int axis = 0; axis < 3; axis++) {
        entry = _mm256_max_ps(entry, crossings(node->sides[walk->entry_side[axis]],
                                               walk->entry_origin[axis], walk->entry_scale[axis]));
        exit = _mm256_min_ps(exit, crossings(node->sides[walk->exit_side[axis]],
                                             walk->exit_origin[axis], walk->exit_scale[axis]));
    }
    _mm256_storeu_ps(entries, entry);
    return (unsigned)_mm256_movemask_ps(_mm256_cmp_ps(entry, exit, _CMP_LE_OQ));
}

AVX static uint32_t next_item_with_avx(TreeRay *walk, float limit) {
    return next_item(walk, limit, test_with_avx);
}
#endif

uint32_t tree_ray_next(TreeRay *walk, double limit) {
    float rounded_up = (float)lesser(limit * (1 + SLACK), FLT_MAX);
#ifdef CAN_BUILD_AVX
    if (walk->tree->use_avx)
        return next_item_with_avx(walk, rounded_up);
#endif
    return next_item(walk, rounded_up, test_portably);
}
