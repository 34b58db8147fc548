// Prints a model's size, triangles, nodes, clips and ignored features, for `picket check`.
#pragma once

#include "anim/clip_guess.h"
#include "model/model.h"

// Prints the report on stdout. `still` is the model's unanimated mesh, as a kind with no scale,
// rotation or offset would have it, or NULL if it has none. Returns false if memory runs out.
bool model_report(const Model *model, const Mesh *still);
// Prints what the model does when it is opened on its own: the clips that it gains from the files
// beside it, and the two that it plays.
void model_report_preview(const Model *model, const Skeleton *with_neighbours, ClipGuess guess);
