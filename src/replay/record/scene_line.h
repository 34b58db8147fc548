// Writes the `scene` line of a generated script.
#pragma once

#include "text/text.h"

// Appends a `scene` line that names `source` relative to `script`, so that the two files can move
// together. Both folders must exist. Returns false if the path cannot be worked out or is not
// printable text.
bool scene_line_add(Text *lines, const char *script, const char *source);
