// Runs one script on a stage, from a fresh state, up to its first failure.
#pragma once

#include "replay/run/accept.h"
#include "replay/run/failure_pictures.h"
#include "replay/run/outputs.h"
#include "replay/run/version_warning.h"
#include "replay/run/watch.h"

#include <stdio.h>

// For following a script as it runs.
typedef struct {
    void (*before_command)(void *context, const Script *script, const Command *command);
    void (*send)(void *context, const Event *event); // in stage_handle's place
    void *context;
} RunObserver;

typedef struct {
    const char *out; // the folder for images; "" is the current one
    bool draws, updates;
    Watcher *watcher; // or NULL
    FILE *printed;    // where `print` writes
    Outputs *outputs; // shared by the scripts of a run
    bool accepts;
    FailurePictures *pictures; // for the failure of the script that is run; or NULL
    bool is_silent; // nothing is printed or drawn, and what would need that is passed over
    const RunObserver *observer; // or NULL
} RunOptions;

// Start with runner_start.
typedef struct {
    Stage *stage;
    const RunOptions *options;
    const char *label;
    Script script;
    bool frame_is_current;
    Text line;
    const char *text; // being run
    Acceptance acceptance;
    VersionWarning version_warning;
} Runner;

// These run a script in pieces, unchecked. The first resets the stage.
Runner runner_start(Stage *stage, const char *path, const char *label, const RunOptions *options);
bool runner_run(Runner *runner, const char *text, Error *error);
void runner_free(Runner *runner);

// `label` begins the names of the images that a failure leaves. Errors begin with FILE:LINE.
bool run_script(Stage *stage, const char *path, const char *label, const RunOptions *options,
                Error *error);
