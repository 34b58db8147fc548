// Prints a model's size, triangles, nodes, clips and ignored features, for `picket check`.
#pragma once

#include "model/model.h"

// Prints the report on stdout. `still` is the model's unanimated mesh, as a kind with no scale,
// rotation or offset would have it, or NULL if it has none. Returns false if memory runs out.
bool model_report(const Model *model, const Mesh *still);
