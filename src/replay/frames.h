// The images that a script writes and compares. Each works on the frame that was drawn last.
#pragma once

#include "stage/stage.h"

// `name` is under the folder `out`. Returns the whole path, to free, or NULL on failure.
char *frame_save(Stage *stage, const char *out, const char *name, Error *error);
// Compares with the image at `reference`. On failure it writes PREFIX.actual.png and
// PREFIX.diff.png under `out`.
bool frame_expect(Stage *stage, const char *reference, const char *out, const char *prefix,
                  Error *error);
bool frame_update(Stage *stage, const char *reference, Error *error);
