// Records play in a user's own game. The game runs a tick at a time, paced to real time. Between
// ticks the player's input is written down and then sent to it just as a replay will send it, so
// the two cannot differ.
#pragma once

#include "core/base/error.h"
#include "replay/driver/game_command.h"

// Plays the game until it ends, its window is closed, or Picket is interrupted. A crash or a hang
// fails with STATUS_FAILED, and leaves a recording that reproduces it.
bool game_record(const GameCommand *command, const char *path, Error *error);
