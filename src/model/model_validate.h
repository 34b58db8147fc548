// Checks that every index in a model is in range, so that the code that uses it need not check
// again.
#pragma once

#include "model/model.h"

// Also fails if the model has no triangles, or is past the limit once every node and instance is
// counted.
bool model_validate(const Model *model, Error *error);
