// One colour over the viewport, for gpu_fill.
#pragma once

#include "core/gpu/programs.h"

extern const ProgramSource PROGRAM_FILL;
