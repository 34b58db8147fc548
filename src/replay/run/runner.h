// The script interpreter: runs one script through a Driver, from a fresh state, up to its first
// failure.
#pragma once

#include "replay/run/accept.h"
#include "replay/run/scene_driver.h"

// The state of a running script. Create it with runner_start.
typedef struct {
    SceneDriver scene;
    const RunOptions *options;
    const char *label; // see run_script
    Script script;
    Text line;        // scratch space for `print`
    const char *text; // the script text being run
    Acceptance acceptance;
} Runner;

// Resets the stage and returns a runner for it. All the arguments are borrowed.
Runner runner_start(Stage *stage, const char *path, const char *label, const RunOptions *options);
// Runs `text` as the next lines of the script, without checking it first. Returns false at the
// first line that fails.
bool runner_run(Runner *runner, const char *text, Error *error);
// Returns what the script drives. It is valid while the runner stays where it is.
Driver runner_driver(Runner *runner);
void runner_free(Runner *runner);

// Reads the script at `path`, checks all of its syntax, runs it, and writes any accepted changes.
// `label` is the prefix for the file names of a failure's images. An error in a line begins with
// FILE:LINE.
bool run_script(Stage *stage, const char *path, const char *label, const RunOptions *options,
                Error *error);
