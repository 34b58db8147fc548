// The colours of the stencil view, for the pass that paints them and the legend that names them.
// A value's colour is the sum of those of its bits, so eight passes paint all 256.
#pragma once

#include "core/base/color.h"

Color stencil_bit_color(int bit);
Color stencil_value_color(uint8_t value);
