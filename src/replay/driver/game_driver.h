// The Driver for a user's own game. Each `game` line starts the program afresh; those of one script
// share a home, so a script can check what a restart keeps.
#pragma once

#include "replay/driver/frame_trace.h"
#include "replay/driver/game_process.h"
#include "replay/run/driver.h"
#include "replay/run/watch.h"

// Set the members before `process`, which are borrowed, and zero the rest.
typedef struct {
    const GameCommand *command;
    bool is_played;    // --record
    Watcher *watcher;  // --watch, or NULL
    FrameTrace *trace; // --twice, or NULL
    GameProcess process;
    char *home;             // NULL while no script has a game
    uint64_t earlier_ticks; // of this script's earlier runs of the game
    bool may_quit;          // the line waits for output, which may be the game's last words
    unsigned modifiers;     // held
} GameDriver;

Driver game_driver(GameDriver *game);
// Starts the game as a script's first `game` line would, with no arguments of its own.
bool game_driver_start(GameDriver *game, Error *error);
// Ends the game, if it is running, and removes its home.
void game_driver_stop(GameDriver *game);
