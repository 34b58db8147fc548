// BVH traversal along a ray: an iterator over the items whose boxes the ray hits, roughly nearest
// first. It uses the slab test on eight boxes at a time.
#pragma once

#include "core/pick/bvh.h"

typedef struct {
    uint32_t child;
    float distance; // at which the ray enters the child's box
} BvhRayStep;

typedef struct {
    const Bvh *bvh;
    const char *item_data;
    size_t item_size;
    // The ray's origin and inverse direction in floats, once for the sides by which it enters a box
    // and once for those by which it leaves. Each is biased by more than the rounding error, so
    // that no box is missed.
    float entry_origin[3], exit_origin[3], entry_scale[3], exit_scale[3];
    int entry_side[3], exit_side[3]; // by axis: a row of BvhNode.sides
    int stack_size;
    BvhRayStep stack[BVH_STACK_SIZE];
} BvhRayTraversal;

// Starts a traversal. `item_data` is the array that the caller will index by item, with elements of
// `item_size` bytes. It is used only for prefetching.
void bvh_ray_start(BvhRayTraversal *traversal, const Bvh *bvh, const Ray *ray,
                   const void *item_data, size_t item_size);
// Returns the next item whose box the ray enters by t = limit, or BVH_NO_ITEM if there are no more.
// Lower `limit` as hits are found, to skip what lies behind them.
uint32_t bvh_ray_next(BvhRayTraversal *traversal, double limit);
