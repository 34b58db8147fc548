// Makes one level of detail: meshoptimizer simplifies, a check pins the points that were needed,
// and so on until the check passes.
#pragma once

#include "model/lod/welded_mesh.h"

// A mesh within `error` of the original, as candidate_make_mesh gives it. NULL if none would be
// much smaller, if memory runs out, or if the work is cancelled.
Mesh *lod_simplify(const WeldedMesh *source, double error);
