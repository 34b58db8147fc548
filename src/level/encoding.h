// The one place where users' text is decoded.
#pragma once

#include "level/text.h"

// From UTF-8 or UTF-16, with or without a byte-order mark and with any line ends, to UTF-8 with
// "\n", in place. On failure the text is only fit to be freed.
bool text_decode(const char *path, Text *text, Error *error);
