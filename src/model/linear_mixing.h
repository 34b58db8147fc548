// glTF's colours are linear light, and Picket keeps colours in sRGB. That makes no difference until
// two are multiplied, or one is interpolated across a triangle.
#pragma once

#include "model/model.h"

// Sets `mixes_linearly` in each of a glTF model's materials that needs it.
void model_mix_linearly(Model *model);
