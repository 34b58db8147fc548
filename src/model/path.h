// File paths, and the search for files that a model refers to. Every non-const string returned is
// the caller's to free, and is NULL if memory runs out.
#pragma once

#include "core/base/error.h"

// Returns the part of `path` after its last slash.
const char *path_file_name(const char *path);
// Returns the length of the part before the file name, with its last slash.
int path_folder_length(const char *path);
// Returns the file name without its extension.
char *path_stem(const char *path);
bool path_is_file(const char *path);
bool path_is_folder(const char *path);
bool path_is_same_file(const char *a, const char *b);
// Returns the absolute path, with no symbolic links, "." or "..". The file and its folders need not
// exist yet.
char *path_canonical(const char *path);

// Resolves `named`, a path written in `file`, against that file's folder. Backslashes are read as
// slashes, unless a file has that very name.
char *path_beside(const char *file, const char *named);
// As path_beside, but searches for a path written on another machine: it may be absolute there,
// quoted, percent-encoded or in other letter case. Returns NULL if no such file is found.
char *path_search_beside(const char *file, const char *named);
