// Reads a scene or a script as text.
#pragma once

#include "text/text.h"

// Reads the file into `text`, decoded to UTF-8. Errors name the file. Free the text even after a
// failure.
bool text_file_read(const char *path, Text *text, Error *error);
