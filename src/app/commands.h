// The program's commands. Each reports its own errors and returns the exit status.
#pragma once

#include "app/options.h"

Status command_play(const Options *options);
Status command_record_game(const Options *options);
Status command_replay(const Options *options);
Status command_tidy(const Options *options);
Status command_check(const Options *options);
