// One try at a level of detail: meshoptimizer's triangles of an original's points, and for each of
// their corners the vertex whose texture, colour and normal it wears.
#pragma once

#include "model/lod/welded_mesh.h"

// Zeroed, it is empty.
typedef struct {
    ARRAY(uint32_t) points, donors; // three to a triangle
    Bvh bvh;
} LodCandidate;

// `pinned` is by point: those that must stay. Both fail only for want of memory, or if cancelled.
bool candidate_simplify(LodCandidate *candidate, const WeldedMesh *source, const bool *pinned,
                        double error);
// Finds its donors and builds its tree.
bool candidate_assign_attributes(LodCandidate *candidate, const WeldedMesh *source, double error);
void candidate_free(LodCandidate *candidate);
