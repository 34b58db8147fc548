// The script that `picket tidy` is writing. Lines are tried by running them, on a scene or on a
// game, and are kept only if they pass.
#pragma once

#include "replay/run/runner.h"

#define RAW_NOTE "# No gesture gives the same result here, so these are the recorded events.\n"

// Set the first three members, zero the rest, and begin with draft_rewind.
typedef struct {
    Stage *stage;
    const char *path;   // where it will be written
    RunOptions options; // silent
    Runner runner;      // has run all of `script`
    Text script;
    Text lines;           // the candidate lines, not yet in `script`
    size_t raw_stretches; // counts the places that keep raw events
} Draft;

// Cuts the script to `length` bytes, and replays it from the start to restore the state.
void draft_rewind(Draft *draft, size_t length);
// Runs the candidate lines, and returns whether they pass.
bool draft_run_lines(Draft *draft, Error *error);
// Moves the candidate lines to the script, or with false drops them.
void draft_end_lines(Draft *draft, bool keeps);
void draft_free(Draft *draft);

// Returns the largest power of ten that is not above `size`, from 1e-6 to 1e6.
static inline double round_step(double size) {
    return pow(10, floor(log10(clamp(size, 1e-6, 1e6))));
}

static inline Vec3 place_rounded(Vec3 place, double step) {
    return (Vec3){round(place.x / step) * step, round(place.y / step) * step,
                  round(place.z / step) * step};
}

// Appends " X Y Z", each rounded to a multiple of `step`.
void add_place(Text *line, Vec3 place, double step);
// Appends a gesture's target, with a place rounded as by add_place.
void add_gesture_target(Text *lines, const GestureTarget *gesture_target, double step);
// Appends each modifier's name between the two texts.
void add_modifiers(Text *lines, unsigned modifiers, const char *before, const char *after);
