// An OpenGL context with no window to speak of, by whatever way the platform has.
#pragma once

#include "core/gpu/gl.h"

#include <stdbool.h>

// NULL on failure. A browser's is always ES, and Windows' never is.
GLADloadfunc context_open(bool wants_es);
