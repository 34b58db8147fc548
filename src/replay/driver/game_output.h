// What a driven game has printed, on both its streams. A zeroed GameOutput is empty.
#pragma once

#include "text/text.h"

typedef struct {
    Text text;     // the last few megabytes
    size_t unread; // where the text after the last `output` that held begins
} GameOutput;

void game_output_add(GameOutput *output, const char *bytes, size_t length);
// Returns whether the unread part holds `wanted`. With `consumes`, it is then read up to there.
bool game_output_find(GameOutput *output, const char *wanted, bool consumes);
// Returns the last lines from `start` on as one, parted by " | ".
Line game_output_tail(const GameOutput *output, size_t start);
