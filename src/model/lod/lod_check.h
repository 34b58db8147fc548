// Measures an LOD candidate against the original mesh: a sampled two-sided Hausdorff distance, and
// a comparison of normals, colours and textures. The distance from the original is measured in
// every trial pose. meshoptimizer's own error is a mean, which knows nothing of joints, textures or
// thin parts.
#pragma once

#include "model/lod/lod_candidate.h"
#include "model/lod/lod_probes.h"

typedef struct {
    bool is_within_error;    // no sample of either surface is too far from the other
    bool appearance_matches; // no cell has too much area that looks different
} LodVerdict;

// Checks the candidate, and marks in `pinned` the points that the next attempt must keep: near the
// worst probe of each cell that is past its tolerance or nearly so, and where the candidate strays
// from the original. A pin also mends the appearance of the cells around it, so of the cells that
// only look different, just one in `stride` gets a pin.
LodVerdict candidate_check(const LodCandidate *candidate, const WeldedMesh *source, Probes *probes,
                           double error, uint32_t stride, bool *pinned);
