// Turns a script's input commands into events: chords, moves, clicks and drags.
#pragma once

#include "replay/run/driver.h"

// Sends the events of one input command, and lets its ticks pass.
bool gesture_run(Driver driver, const Command *command, Error *error);
