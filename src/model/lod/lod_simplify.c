#include "model/lod/lod_simplify.h"

#include "model/lod/lod_check.h"
#include "model/lod/lod_mesh.h"

// After TRIES_FOR_APPEARANCE, only distance counts: where details are smaller than the error, no
// pin may ever make them look right.
enum { TRIES_FOR_APPEARANCE = 6, MAX_TRIES = 20, FIRST_STRIDE = 16 };
#define MAX_KEPT_SHARE 0.8 // of the triangles; an LOD with more is not worth having
// meshoptimizer's error is a mean, so it gets this share of the limit, which leaves few places past
// the whole.
#define SIMPLIFIER_SHARE 0.75

// Pins all of each alpha-tested part. Its silhouette is in its texture, which must not slide.
static void pin_cut_outs(const WeldedMesh *source, bool *pinned) {
    for (uint32_t i = 0; i < source->point_count; i++)
        pinned[i] = material_may_cut(&source->mesh->parts[source->points[i].part].material);
}

Mesh *lod_simplify(const WeldedMesh *source, double error, bool *is_too_fine) {
    *is_too_fine = false;
    bool *pinned = calloc(source->point_count, sizeof *pinned), passes = false;
    LodCandidate candidate = {0};
    Probes probes = {0};
    if (pinned)
        pin_cut_outs(source, pinned);
    for (int tries = 0; pinned && !passes && tries < MAX_TRIES && !*source->is_cancelled; tries++) {
        if (!candidate_simplify(&candidate, source, pinned, SIMPLIFIER_SHARE * error))
            break;
        *is_too_fine =
            (double)candidate.points.count > MAX_KEPT_SHARE * 3 * source->mesh->triangle_count;
        if (*is_too_fine || !candidate_assign_attributes(&candidate, source, error) ||
            (!probes.cells && !probes_place(&probes, source, error)))
            break;
        LodVerdict verdict = candidate_check(&candidate, source, &probes, error,
                                             (uint32_t)MAX(FIRST_STRIDE >> tries, 1), pinned);
        passes = verdict.is_within_error &&
                 (verdict.appearance_matches || tries >= TRIES_FOR_APPEARANCE);
    }
    Mesh *level = passes && candidate.points.count ? candidate_make_mesh(&candidate, source) : NULL;
    probes_free(&probes);
    candidate_free(&candidate);
    free(pinned);
    return level;
}
