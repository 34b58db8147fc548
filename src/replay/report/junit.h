// --junit: writes a run's results as JUnit XML, for a CI server.
#pragma once

#include "replay/run/suite.h"

// Writes the report. Fails rather than overwrite a file that is not one of Picket's JUnit reports.
bool junit_write(const Suite *suite, const char *path, Error *error);
