// File paths. Every char * returned is the caller's to free, and NULL when memory runs out.
#pragma once

#include "core/base/error.h"

const char *path_file_name(const char *path);
// How much of the path comes before that.
int path_folder_length(const char *path);
// The file name without its extension.
char *path_stem(const char *path);
bool path_is_file(const char *path);
bool path_is_folder(const char *path);
bool path_is_same_file(const char *a, const char *b);
// The absolute path with no links or dots in it. The file and its folders need not exist yet.
char *path_canonical(const char *path);

// A path that one file names, relative to that file's folder, with backslashes read as slashes.
char *path_beside(const char *file, const char *named);
// As path_beside, for a path from another machine: it may be absolute there, quoted,
// percent-encoded or in other letter case. NULL if no such file is found.
char *path_search_beside(const char *file, const char *named);
