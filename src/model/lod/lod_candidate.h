// One try at a level of detail: meshoptimizer's triangles of an original's points, and for each of
// their corners the vertex whose texture, colour and normal it wears.
#pragma once

#include "model/lod/welded_mesh.h"

// Zeroed, it is empty.
typedef struct {
    ARRAY(uint32_t) points, donors; // three to a triangle
    Bvh bvh;
} Draft;

// `pinned` is by point: those that must stay. Both fail only for want of memory, or if cancelled.
bool draft_simplify(Draft *draft, const Original *original, const bool *pinned, double error);
// Finds its donors and builds its tree.
bool draft_dress(Draft *draft, const Original *original, double error);
void draft_free(Draft *draft);
