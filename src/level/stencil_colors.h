// The palette of the stencil buffer's debug view, shared by the pass that draws it and by its
// legend. A value's colour is a base colour plus those of its set bits, so eight additive passes
// draw all 256.
#pragma once

#include "core/base/color.h"

Color stencil_bit_color(int bit);
Color stencil_value_color(uint8_t value);
