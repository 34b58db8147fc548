// Walks a tree through a frustum, offering the items whose boxes reach into it. A branch that lies
// wholly inside comes as one span, unvisited.
#pragma once

#include "core/pick/bvh.h"
#include "core/scene/view.h"

typedef struct {
    const uint32_t *items; // valid until the next step
    uint32_t count;
    unsigned crossed; // a bit for each plane that its box is not wholly inside
    Bounds bounds;
} BvhSpan;

typedef struct {
    BvhLane place;
    unsigned crossed;
    double depth;
} BvhFrustumStep;

typedef struct {
    const Bvh *bvh;
    const Frustum *frustum;
    Vec3 forward;
    uint32_t max_span, item;
    int stack_size;
    BvhFrustumStep stack[BVH_STACK_SIZE];
} BvhFrustumTraversal;

// The frustum must outlive the sweep.
void bvh_frustum_start(BvhFrustumTraversal *traversal, const Bvh *bvh, const Frustum *frustum);
// The same, but roughly in order along `forward`, and so in short spans.
void bvh_frustum_start_in_order(BvhFrustumTraversal *traversal, const Bvh *bvh,
                                const Frustum *frustum, Vec3 forward);
bool bvh_frustum_next(BvhFrustumTraversal *traversal, BvhSpan *span);
