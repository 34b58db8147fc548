// A draft as a mesh to draw.
#pragma once

#include "model/lod/lod_candidate.h"

// It has the original's materials but takes no references to their images, so that any thread may
// make it: take those before it is released. NULL when memory runs out.
Mesh *candidate_make_mesh(const LodCandidate *candidate, const WeldedMesh *source);
