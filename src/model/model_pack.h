// Carries a model from the contained process to this one.
#pragma once

#include "model/model.h"
#include "model/sandbox.h"

void model_pack(Model *model, Text *output);
// NULL unless it is whole. It is not yet known to be sound.
Model *model_unpack(Unpacker *unpacker);
