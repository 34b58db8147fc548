// What a file says of the program that wrote it, where that changes how it must be read.
#pragma once

#include <stdbool.h>

// Blender from 2.5 on, whose colours are linear. `credit` is the line in which it names itself.
bool exporter_is_blender(const char *credit);
