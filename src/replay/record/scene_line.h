// The line by which a script that is being written names its scene.
#pragma once

#include "text/text.h"

// By its path from the script, so that the two can move together. False if that path is not text
// that a script can hold. Both folders exist.
bool scene_line_add(Text *lines, const char *script, const char *source);
