// The script interpreter: runs one script on a stage, from a fresh state, up to its first failure.
#pragma once

#include "replay/run/accept.h"
#include "replay/run/failure_pictures.h"
#include "replay/run/outputs.h"
#include "replay/run/version_warning.h"
#include "replay/run/watch.h"

#include <stdio.h>

// Callbacks that follow a script as it runs. Both are required.
typedef struct {
    void (*before_command)(void *context, const Script *script, const Command *command);
    void (*send)(void *context, const Event *event); // called instead of stage_handle
    void *context;
} RunObserver;

typedef struct {
    const char *out;             // the folder for images; "" is the current one
    bool draws, updates;         // --draw and --update
    Watcher *watcher;            // --watch, or NULL
    FILE *printed;               // where `print` writes
    Outputs *outputs;            // shared by the scripts of a run
    bool accepts;                // --accept
    FailurePictures *pictures;   // receives the paths of a failure's images; may be NULL
    bool is_silent;              // print and draw nothing, and skip the commands that would need to
    const RunObserver *observer; // or NULL
} RunOptions;

// The state of a running script. Create it with runner_start.
typedef struct {
    Stage *stage;
    const RunOptions *options;
    const char *label; // see run_script
    Script script;
    bool frame_is_current; // nothing has changed since the last frame was drawn
    Text line;             // scratch space for `print`
    const char *text;      // the script text being run
    Acceptance acceptance;
    VersionWarning version_warning;
} Runner;

// Resets the stage and returns a runner for it. All the arguments are borrowed.
Runner runner_start(Stage *stage, const char *path, const char *label, const RunOptions *options);
// Runs `text` as the next lines of the script, without checking it first. Returns false at the
// first line that fails.
bool runner_run(Runner *runner, const char *text, Error *error);
void runner_free(Runner *runner);

// Reads the script at `path`, checks all of its syntax, runs it, and writes any accepted changes.
// `label` is the prefix for the file names of a failure's images. An error in a line begins with
// FILE:LINE.
bool run_script(Stage *stage, const char *path, const char *label, const RunOptions *options,
                Error *error);
