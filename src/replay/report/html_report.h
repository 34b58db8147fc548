// --report: writes a run's results as one static HTML page, with the images embedded.
#pragma once

#include "replay/run/suite.h"

// Returns FOLDER/index.html, for the caller to free, or NULL if memory runs out.
char *html_report_path(const char *folder);
// Writes the page. Fails rather than overwrite a file that is not such a report.
bool html_report_write(const Suite *suite, const char *path, Error *error);
