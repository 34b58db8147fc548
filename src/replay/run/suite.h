// The test suite of one `picket replay`: finds the scripts, and holds their results.
#pragma once

#include "core/base/array.h"
#include "replay/run/failure_pictures.h"

// One script and its result. Owns its strings.
typedef struct {
    char *path;
    char *label; // prefix for its images' names: its path within the named folder, with _ for /
    Status status;
    char *message; // NULL unless it failed
    double seconds;
    FailurePictures pictures;
} ScriptResult;

typedef ARRAY(ScriptResult) Suite;

// Adds a script, or every *.replay below a folder in name order. A folder that is unreadable or has
// no scripts is added as a failed result. Returns false if memory runs out.
bool suite_add(Suite *suite, const char *path);
// Makes the labels unique, once all scripts are added: scripts that share one use their whole paths
// instead, and if need be a number.
bool suite_make_labels_unique(Suite *suite, Error *error);
// Records the error's status and a copy of its message.
void script_result_fail(ScriptResult *result, const Error *error);
// Returns "PASS", "FAIL" (an expectation failed) or "ERROR" (any other failure).
const char *script_result_verdict(const ScriptResult *result);
void suite_free(Suite *suite);
