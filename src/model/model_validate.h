// Whether a model's indices all lead somewhere, so that the code that uses it need not ask again.
#pragma once

#include "model/model.h"

// It also refuses one with no triangles, or past the limit once its nodes have placed them.
bool model_validate(const Model *model, Error *error);
