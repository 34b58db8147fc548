// Paths that the program makes up itself. Every char * returned is the caller's to free.
#pragma once

#include "core/base/error.h"

// The path by which `file` should name `target`. Both must exist. NULL when memory runs out.
char *path_from(const char *file, const char *target);
bool path_make_folders_for(const char *file, Error *error);
// A bundled file, found from where the program itself is. Fails if it is not there.
char *path_bundled(const char *name, Error *error);
