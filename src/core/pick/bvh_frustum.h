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
} TreeSpan;

typedef struct {
    TreePlace place;
    unsigned crossed;
    double depth;
} TreeSweepStep;

typedef struct {
    const Tree *tree;
    const Frustum *frustum;
    Vec3 forward;
    uint32_t longest_span, item;
    int waiting;
    TreeSweepStep stack[TREE_STACK_SIZE];
} TreeSweep;

// The frustum must outlive the sweep.
void tree_sweep_start(TreeSweep *sweep, const Tree *tree, const Frustum *frustum);
// The same, but roughly in order along `forward`, and so in short spans.
void tree_sweep_start_in_order(TreeSweep *sweep, const Tree *tree, const Frustum *frustum,
                               Vec3 forward);
bool tree_sweep_next(TreeSweep *sweep, TreeSpan *span);
