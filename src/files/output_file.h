// Atomic file writes: the data goes to a temporary file, which is then renamed. A write does not
// replace a file of another type, so a mistyped name destroys nothing.
#pragma once

#include "core/base/error.h"

#include <stddef.h>

// What a write may replace, judged by the old file's contents. An empty file passes as any type.
typedef enum {
    REPLACE_NOTHING, // a file that exists is an error, with errno EEXIST
    REPLACE_PNG,
    REPLACE_JUNIT,  // a report that begins with JUNIT_START
    REPLACE_REPORT, // a page with REPORT_MARK near its start
    REPLACE_ANYTHING,
    REPLACE_SOURCE // anything, but only atomically, since it cannot be regenerated
} Replace;

#define JUNIT_START                                                                                \
    "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n  <testsuite name=\"picket\" "      \
    "tests="
#define REPORT_MARK "<meta name=\"generator\" content=\"picket replay\">"

// Checks the old file's type as file_write will, so that a long run can fail early. Errors name the
// file.
bool file_may_replace(const char *path, Replace replace, Error *error);
// Writes a whole file, creating its folders. A symbolic link is followed. A pipe or a device is
// written directly, and so is a file that cannot be renamed over, unless `replace` is
// REPLACE_SOURCE.
bool file_write(const char *path, const void *bytes, size_t length, Replace replace, Error *error);
