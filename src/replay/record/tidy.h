// `picket tidy`: turns a raw recording into a short test, of gestures on names and world positions.
// scene_tidier.h and game_tidier.h choose the lines, and draft.h tries them.
#pragma once

#include "replay/driver/game_command.h"
#include "stage/stage.h"

typedef struct {
    size_t lines_before, lines_after,
        raw_stretches; // the last counts the places that keep raw events
} TidyStats;

// Writes the tidy form of `recording` to the new file `script`, and fills in the statistics. Fails
// if `script` exists, or if the recording does not pass or has no acts. `game` is NULL for a scene.
bool tidy_recording(Stage *stage, const GameCommand *game, const char *recording,
                    const char *script, TidyStats *stats, Error *error);
