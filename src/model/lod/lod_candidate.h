// One attempt at a level of detail (LOD). meshoptimizer's edge-collapse simplification gives
// triangles over the welded mesh's points. Each corner then gets a donor: the original vertex whose
// texture coordinates, colour and normal it takes.
#pragma once

#include "model/lod/welded_mesh.h"

// A zeroed LodCandidate is empty.
typedef struct {
    ARRAY(uint32_t) points, donors; // by corner, three to a triangle
    Bvh bvh;                        // over the triangles, in the first pose
} LodCandidate;

// Fills in `points` by simplifying the source, with a target `error` in the mesh's space. `pinned`
// is by point, and marks those that must stay. Returns false if memory runs out.
bool candidate_simplify(LodCandidate *candidate, const WeldedMesh *source, const bool *pinned,
                        double error);
// Fills in `donors` and builds the BVH. Returns false if memory runs out or the work is cancelled.
bool candidate_assign_attributes(LodCandidate *candidate, const WeldedMesh *source, double error);
void candidate_free(LodCandidate *candidate);
