// --report: one static HTML page for a run, with its pictures inside it.
#pragma once

#include "replay/run/suite.h"

// The page's path within a folder, to free.
char *page_path(const char *folder);
bool page_write(const Suite *suite, const char *path, Error *error);
