// Turns a finished LOD candidate into a Mesh to draw.
#pragma once

#include "model/lod/lod_candidate.h"

// Returns the mesh, or NULL if memory runs out. It has the original's materials but holds no
// references to their images, so that any thread may make it. The caller must retain those images
// before it releases the mesh.
Mesh *candidate_make_mesh(const LodCandidate *candidate, const WeldedMesh *source);
