// The scripts of one `picket replay`, and their verdicts.
#pragma once

#include "core/base/array.h"
#include "replay/run/failure_pictures.h"

typedef struct {
    char *path;
    char *label; // its path within the folder that was named, as part of one file name
    Status status;
    char *message; // NULL while it has not failed
    double seconds;
    FailurePictures pictures;
} ScriptResult;

typedef ARRAY(ScriptResult) Suite;

// Adds a script, or every *.replay below a folder in name order. A folder with none is added as a
// case that has failed already. False only for want of memory.
bool suite_add(Suite *suite, const char *path);
// Once all are added: scripts that share a label take their whole paths, and if need be a number.
bool suite_tell_labels_apart(Suite *suite, Error *error);
void case_fail(ScriptResult *test, const Error *error);
const char *case_verdict(const ScriptResult *test);
bool suite_write_junit(const Suite *suite, const char *path, Error *error);
void suite_free(Suite *suite);
