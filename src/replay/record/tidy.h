// Turns a recording into the test that one would have written. Each line is tried on a running copy
// before it is kept.
#pragma once

#include "stage/stage.h"

typedef struct {
    size_t lines_before, lines_after, raw_stretches;
} Tidied;

// It never replaces a file.
bool tidy_recording(Stage *stage, const char *recording, const char *script, Tidied *tidied,
                    Error *error);
