// BVH traversal for frustum culling: an iterator over the items whose boxes may overlap a frustum.
// A subtree that lies wholly inside is returned as one span, without visiting its nodes.
#pragma once

#include "core/pick/bvh.h"
#include "core/scene/view.h"

typedef struct {
    const uint32_t *items; // valid until the next call of bvh_frustum_next
    uint32_t count;
    unsigned crossed; // a bit for each plane that `bounds` straddles; 0 if wholly inside
    Bounds bounds;    // around all the span's items
} BvhSpan;

typedef struct {
    BvhLane place;
    unsigned crossed;
    double depth; // along `forward`; 0 in an unordered traversal
} BvhFrustumStep;

typedef struct {
    const Bvh *bvh;
    const Frustum *frustum;
    Vec3 forward;
    uint32_t max_span; // subtrees with more items than this are opened, even when wholly inside
    uint32_t item;     // the storage for a span of one item
    int stack_size;
    BvhFrustumStep stack[BVH_STACK_SIZE];
} BvhFrustumTraversal;

// Starts a traversal. The BVH and the frustum must outlive it.
void bvh_frustum_start(BvhFrustumTraversal *traversal, const Bvh *bvh, const Frustum *frustum);
// Starts a traversal that goes roughly front to back along `forward`, and so returns short spans.
void bvh_frustum_start_in_order(BvhFrustumTraversal *traversal, const Bvh *bvh,
                                const Frustum *frustum, Vec3 forward);
// Sets *span to the next items. Returns false when there are no more.
bool bvh_frustum_next(BvhFrustumTraversal *traversal, BvhSpan *span);
// Makes the span that was just returned come again, in smaller parts. Returns false if it is a
// leaf.
bool bvh_frustum_split_last(BvhFrustumTraversal *traversal);
