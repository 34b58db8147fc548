// The keeper is a process between `picket` and the game. It reports each process of the game's that
// ends, and when `picket` lets go, or is itself killed, it kills all that are left. As a subreaper
// it inherits even those that have left their parents.
#pragma once

#include "core/base/error.h"

#include <sys/types.h>

typedef struct {
    char *path;
    char *const *arguments, *const *environment;
    int output;       // takes both of the game's streams
    const char *home; // removed if `picket` dies
} Launch;

typedef struct {
    enum { ENDING_OF_PROCESS, ENDING_OF_ALL, ENDING_NOT_STARTED } type;
    pid_t id;
    bool is_first; // the command's own process
    int status;    // as from waitpid; for ENDING_NOT_STARTED, an errno value
} Ending;

// A zeroed Keeper has no process.
typedef struct {
    pid_t id;
    int channel; // a socket, from which each read gives one Ending
} Keeper;

bool keeper_start(Keeper *keeper, const Launch *launch, Error *error);
// Returns when all of the game's processes are gone.
void keeper_stop(Keeper *keeper);
