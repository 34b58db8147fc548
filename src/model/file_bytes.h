// Whole files, as they are.
#pragma once

#include "text/text.h"

// 0 if there is no such file.
size_t file_size(const char *path);
// Up to `size - 1` bytes, with a zero after them. Returns how many.
size_t file_read_start(const char *path, char *start, size_t size);
// Errors name the file.
bool file_read(const char *path, size_t limit, const char *limit_name, Text *bytes, Error *error);
