// Scenes and scripts, as text.
#pragma once

#include "text/text.h"

// Decoded. Errors name the file.
bool text_file_read(const char *path, Text *text, Error *error);
