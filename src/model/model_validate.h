// Checks that every index in a model is in range, so that the code that uses it need not check
// again.
#pragma once

#include "model/model.h"

// Returns false, with an error, if an index is out of range, if the model has neither triangles nor
// clips, or if it has more than LIMIT_TRIANGLES once every node and instance is counted.
bool model_validate(const Model *model, Error *error);
