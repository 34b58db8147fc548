// Runs one script on a stage, from a fresh state, up to its first failure.
#pragma once

#include "replay/evidence.h"
#include "replay/outputs.h"
#include "replay/watch.h"

#include <stdio.h>

typedef struct {
    const char *out; // the folder for images; "" is the current one
    bool draws, updates;
    Watcher *watcher; // or NULL
    FILE *printed;    // where `print` writes
    Outputs *outputs; // shared by the scripts of a run
    bool accepts;
    Evidence *evidence; // for the failure of the script that is run; or NULL
} RunOptions;

// `label` begins the names of the images that a failure leaves. Errors begin with FILE:LINE.
bool run_script(Stage *stage, const char *path, const char *label, const RunOptions *options,
                Error *error);
