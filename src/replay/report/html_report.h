// --report: one static HTML page for a run, with its pictures inside it.
#pragma once

#include "replay/run/suite.h"

// The page's path within a folder, to free.
char *html_report_path(const char *folder);
bool html_report_write(const Suite *suite, const char *path, Error *error);
