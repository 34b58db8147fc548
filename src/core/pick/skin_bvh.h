// A binary BVH over a skinned mesh's triangles that is valid in every pose, and so is refitted
// only when the bind pose changes. A node keeps a box for each joint that moves any of its vertices
// (see joint_box.h), and its posed bounds are computed only when a traversal reaches it. A zeroed
// SkinBvh is empty.
#pragma once

#include "core/pick/triangle.h"
#include "core/scene/mesh.h"

typedef struct {
    uint32_t first_box, box_count; // its range of SkinBvh.boxes
    uint32_t first, count;         // its range of SkinBvh.order
    uint32_t second_child;         // 0 in a leaf; the first child is the next node
} SkinNode;

typedef struct {
    ARRAY(SkinNode) nodes;
    ARRAY(JointBox) boxes;
    uint32_t *order;        // triangle indices, in the order of their leaves
    uint32_t *box_of_joint; // scratch, by joint: the index of its box in the node being worked on
} SkinBvh;

// Builds into an empty SkinBvh. Returns false, leaving it empty, if memory runs out.
bool skin_bvh_build(SkinBvh *bvh, const Mesh *mesh);
// Recomputes every box after vertices have moved. The skin must be the one that it was built with.
void skin_bvh_refit(SkinBvh *bvh, const Mesh *mesh);
void skin_bvh_free(SkinBvh *bvh);

// A bound on the depth: each level uses up a bit of the joint index or of the Morton code, or
// halves its triangles.
enum { SKIN_BVH_DEPTH = 96 };

// An iterator over posed triangles. It enters each node whose posed, mesh-space bounds pass
// `accepts`.
typedef struct {
    const SkinBvh *bvh;
    const Mesh *mesh;
    Pose pose;
    MorphStrength strength;
    bool (*accepts)(const void *query, const Bounds *bounds);
    const void *query;
    uint32_t next, end; // the range of SkinBvh.order that is left in the current leaf
    int stack_size;
    uint32_t stack[SKIN_BVH_DEPTH];
} SkinTraversal;

// Starts a traversal. Set `accepts` and `query` before the first skin_traversal_next.
void skin_traversal_start(SkinTraversal *traversal, const SkinBvh *bvh, const Mesh *mesh,
                          Pose pose);
// Gives the next triangle's index, and its posed corners in mesh space. Returns false when there
// are no more.
bool skin_traversal_next(SkinTraversal *traversal, uint32_t *index, Triangle *posed);
