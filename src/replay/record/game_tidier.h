// Tidies a recording of a user's game.
//
// Each step of its GameTranscript is first written in its most readable form. When a check fails,
// the steps that may be to blame take a more faithful form, and the game is started again. With
// every step raw, the script is the recording.
#pragma once

#include "replay/driver/game_command.h"
#include "replay/record/draft.h"

// As scene_tidy. The draft's options must have a Driver for the game.
bool game_tidy(Draft *draft, const GameCommand *command, const char *recording, size_t *line_count,
               Error *error);
