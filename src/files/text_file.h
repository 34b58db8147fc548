// Reads whole files, and is the one place where scenes and scripts are decoded.
#pragma once

#include "base/text.h"

// 0 if there is no such file.
size_t file_size(const char *path);
// Errors name the file.
bool file_read(const char *path, size_t limit, const char *limit_name, Text *bytes, Error *error);

// From UTF-8 or UTF-16, with or without a byte-order mark and with any line ends, to UTF-8 with
// "\n", in place. On failure the text is only fit to be freed.
bool text_decode(const char *path, Text *text, Error *error);
bool text_file_read(const char *path, Text *text, Error *error);
