// Mesh simplification with a checked error: makes one level of detail (LOD). meshoptimizer
// simplifies the mesh, lod_check.h pins the points that turn out to be needed, and the two repeat
// until the check passes.
#pragma once

#include "model/lod/welded_mesh.h"

// Returns a mesh within `error` of the original, in the mesh's space. See candidate_make_mesh about
// its images. Returns NULL if no attempt passes or is much smaller, or if memory runs out.
// Cancelled work may give NULL or an unchecked mesh. Sets *is_too_fine if an attempt was not
// much smaller, so that no smaller error is worth trying.
Mesh *lod_simplify(const WeldedMesh *source, double error, bool *is_too_fine);
