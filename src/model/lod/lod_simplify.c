#include "model/lod/lod_simplify.h"

#include "model/lod/lod_check.h"
#include "model/lod/lod_mesh.h"

// Where things are smaller than the error, no pin may ever make them look right.
enum { TRIES_FOR_LOOKS = 6, MOST_TRIES = 20, FIRST_STRIDE = 16 };
#define MOST_KEPT 0.8 // of the triangles
// meshoptimizer's error is a mean, and this much of the limit leaves few places past it.
#define SIMPLIFIER_SHARE 0.75

// Their outline is in their alpha, which a slide would move.
static void pin_cut_outs(const Original *original, bool *pinned) {
    for (uint32_t i = 0; i < original->point_count; i++)
        pinned[i] = material_may_cut(&original->mesh->parts[original->points[i].part].material);
}

Mesh *detail_make_level(const Original *original, double error) {
    bool *pinned = calloc(original->point_count, sizeof *pinned), passes = false;
    Draft draft = {0};
    Probes probes = {0};
    if (pinned)
        pin_cut_outs(original, pinned);
    for (int tries = 0; pinned && !passes && tries < MOST_TRIES && !*original->is_cancelled;
         tries++) {
        if (!draft_simplify(&draft, original, pinned, SIMPLIFIER_SHARE * error) ||
            (double)draft.points.count > MOST_KEPT * 3 * original->mesh->triangle_count ||
            !draft_dress(&draft, original, error) ||
            (!probes.cells && !probes_place(&probes, original, error)))
            break;
        Verdict verdict = draft_check(&draft, original, &probes, error,
                                      (uint32_t)MAX(FIRST_STRIDE >> tries, 1), pinned);
        passes = verdict.is_near && (verdict.looks_right || tries >= TRIES_FOR_LOOKS);
    }
    Mesh *level = passes && draft.points.count ? draft_make_mesh(&draft, original) : NULL;
    probes_free(&probes);
    draft_free(&draft);
    free(pinned);
    return level;
}
