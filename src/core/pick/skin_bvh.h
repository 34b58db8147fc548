// A tree over a skinned mesh's triangles that holds in every pose. A node keeps a box for each
// joint that moves anything in it, and is posed only when a walk comes to it. Zeroed, it is empty.
#pragma once

#include "core/pick/triangle.h"
#include "core/scene/mesh.h"

typedef struct {
    uint32_t first_box, box_count;
    uint32_t first, count; // its run of SkinBvh.order
    uint32_t second_child; // the first is the next node; 0 in a leaf
} SkinNode;

typedef struct {
    ARRAY(SkinNode) nodes;
    ARRAY(JointBox) boxes;
    uint32_t *order;
} SkinBvh;

// Into an empty tree. Fails only for want of memory, and leaves it empty.
bool skin_bvh_build(SkinBvh *bvh, const Mesh *mesh);
void skin_bvh_free(SkinBvh *bvh);

// Each level halves its triangles, or uses up one bit of their joint or of their place.
enum { SKIN_BVH_DEPTH = 96 };

// Offers the posed triangles under every node whose posed bounds are wanted.
typedef struct {
    const SkinBvh *bvh;
    const Mesh *mesh;
    Pose pose;
    MorphStrength strength;
    bool (*accepts)(const void *query, const Bounds *bounds);
    const void *query;
    uint32_t next, end; // in a leaf
    int stack_size;
    uint32_t stack[SKIN_BVH_DEPTH];
} SkinTraversal;

// Set `wants` and `query` afterwards.
void skin_traversal_start(SkinTraversal *traversal, const SkinBvh *bvh, const Mesh *mesh,
                          Pose pose);
bool skin_traversal_next(SkinTraversal *traversal, uint32_t *index, Triangle *posed);
