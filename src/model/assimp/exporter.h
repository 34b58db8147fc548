// Recognises the program that exported a model, where that changes how the file must be read.
#pragma once

#include <stdbool.h>

// Returns whether the exporter is Blender 2.5 or later, whose colours are linear. `credit` is the
// line in which the exporter names itself.
bool exporter_is_blender(const char *credit);
