// Relative paths, folder creation and the location of bundled data. The caller frees every returned
// string.
#pragma once

#include "core/base/error.h"

// Returns the path of `target` relative to the folder of `file`. Returns NULL if either's folder
// does not exist, or if memory runs out.
char *path_from(const char *file, const char *target);
// Creates the folders that lead to `file`, like mkdir -p.
bool path_make_folders_for(const char *file, Error *error);
// Returns the path of a bundled data file, found relative to the executable. Returns NULL, with an
// error, if it is missing.
char *path_bundled(const char *name, Error *error);
// The same for a compiled file that belongs to the program.
char *path_of_helper(const char *name, Error *error);
