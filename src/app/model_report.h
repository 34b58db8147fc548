// What `picket check` tells of a model.
#pragma once

#include "model/model.h"

// `still` is its mesh as a kind that mends nothing has it.
void model_report(const Model *model, const Mesh *still);
