// How scripts are to be run: the command line's options, and where results go.
#pragma once

#include "replay/run/driver.h"
#include "replay/run/failure_pictures.h"
#include "replay/run/outputs.h"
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
    Driver game;                 // what a script with a `game` line drives; zeroed without --game
    bool twice; // --twice: each script first runs silently, for its driver to compare with
} RunOptions;
