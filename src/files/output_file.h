// Writes a whole file, or leaves what was there. It never replaces a file of another sort, so a
// slip in a name costs nothing.
#pragma once

#include "core/base/error.h"

#include <stddef.h>

// What a write may replace, going by the old file's contents. An empty one is of every sort.
typedef enum {
    REPLACE_NOTHING, // a file that exists is an error, with errno EEXIST
    REPLACE_PNG,
    REPLACE_JUNIT,  // a report that begins with JUNIT_START
    REPLACE_REPORT, // a page with REPORT_MARK near its start
    REPLACE_ANYTHING,
    REPLACE_SOURCE // anything, but never in place, since it cannot be made again
} Replace;

#define JUNIT_START                                                                                \
    "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n  <testsuite name=\"picket\" "      \
    "tests="
#define REPORT_MARK "<meta name=\"generator\" content=\"picket replay\">"

// For finding out before a long run. Errors name the file.
bool file_may_replace(const char *path, Replace replace, Error *error);
// Makes the folders too. A link is followed, and a pipe or a device is simply written to.
bool file_write(const char *path, const void *bytes, size_t length, Replace replace, Error *error);
