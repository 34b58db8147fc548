// Reads files as raw bytes.
#pragma once

#include "text/text.h"

// Returns the size in bytes, or 0 if there is no such file.
size_t file_size(const char *path);
// Reads up to `size - 1` bytes, and puts a NUL after them. Returns how many were read, which is 0
// if the file cannot be opened.
size_t file_read_start(const char *path, char *start, size_t size);
// Appends the whole file to `bytes`, which the caller frees even after a failure. Fails if it is
// longer than `limit` bytes, which the message calls `limit_name`. Errors name the file.
bool file_read(const char *path, size_t limit, const char *limit_name, Text *bytes, Error *error);
