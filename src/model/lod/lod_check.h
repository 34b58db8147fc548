// Measures a draft against its original: each way in distance, in every pose, and in how it looks.
// meshoptimizer's own error is a mean that knows nothing of joints, textures or thin parts.
#pragma once

#include "model/lod/lod_candidate.h"
#include "model/lod/lod_probes.h"

typedef struct {
    bool is_within_error, appearance_matches;
} LodVerdict;

// Pins points where it is not within `error`, or nearly not: the worst in each cell. A pin also
// mends the look of the cells around it, so of those that only look wrong, just one in `stride`
// gets one.
LodVerdict candidate_check(const LodCandidate *candidate, const WeldedMesh *source, Probes *probes,
                           double error, uint32_t stride, bool *pinned);
