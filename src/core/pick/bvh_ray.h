// Walks a tree along a ray, offering the items whose boxes it meets, roughly nearest first.
#pragma once

#include "core/pick/bvh.h"

typedef struct {
    uint32_t child;
    float distance;
} BvhRayStep;

typedef struct {
    const Bvh *bvh;
    const char *item_data;
    size_t item_size;
    // The ray in floats, once for the sides it enters by and once for those it leaves by. Each is
    // nudged outwards by more than rounding can move it, so that no box is missed.
    float entry_origin[3], exit_origin[3], entry_scale[3], exit_scale[3];
    int entry_side[3], exit_side[3];
    int stack_size;
    BvhRayStep stack[BVH_STACK_SIZE];
} BvhRayTraversal;

// `item_data` is the array that the caller will index by each item, to be fetched ahead of time.
void bvh_ray_start(BvhRayTraversal *traversal, const Bvh *bvh, const Ray *ray,
                   const void *item_data, size_t item_size);
// The next item that the ray meets by t = limit, or BVH_NO_ITEM.
uint32_t bvh_ray_next(BvhRayTraversal *traversal, double limit);
