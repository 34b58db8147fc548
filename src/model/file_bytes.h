// Whole files, as they are.
#pragma once

#include "level/text.h"

// 0 if there is no such file.
size_t file_size(const char *path);
// Errors name the file.
bool file_read(const char *path, size_t limit, const char *limit_name, Text *bytes, Error *error);
