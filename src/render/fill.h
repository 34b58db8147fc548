// One colour over the viewport, for painter_fill.
#pragma once

#include "render/programs.h"

extern const ProgramSource PROGRAM_FILL;
