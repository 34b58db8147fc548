// Writes a recorded act as script lines, for `picket tidy`. A Phrase is one candidate gesture for
// the act, such as a click on a name or on a world position.
#pragma once

#include "replay/record/transcript.h"

enum { MAX_PHRASES = 5, MAX_BENDS = 30 };

typedef struct {
    GestureTarget gesture_target, end; // `end` is used only by a drag
    Vec3 bends[MAX_BENDS];             // the places between a lasso's ends
    int bend_count;
    bool drags;
    double step; // world positions are rounded to multiples of this
} Phrase;

// How closely a gesture's numbers follow the recording. Units that jostle can turn the least
// difference in an order into another outcome.
typedef enum {
    PRECISION_ROUNDED, // to about a pixel
    PRECISION_FINE,    // with four more digits
    PRECISION_EXACT    // the recorded camera, and for an order the recorded points
} Precision;

// Fills in the candidates for an act, the simplest and most robust first, and returns their count.
// The game must be in its state before the act, except for the camera. `paths` is the Transcript's.
int phrases_for(Game *game, const Act *act, const PointList *paths, Precision precision,
                Phrase phrases[MAX_PHRASES]);
// Appends the phrase as one gesture line. For a lasso, or with `takes_no_time`, appends the
// gesture's separate events instead, which do not wait GESTURE_TICKS.
void phrase_write(const Phrase *phrase, const Act *act, bool takes_no_time, Text *lines);
// press_write and release_write append the two halves of an act as raw events, each with its exact
// camera. Run the press's lines before writing the release's.
void press_write(Game *game, const Act *act, Text *lines);
void release_write(Game *game, const Act *act, Text *lines);
// Appends a `press` line.
void chord_write(Chord chord, Text *lines);
// Appends the lines that move the game's camera to `camera`: exactly, or with rounded numbers.
void camera_write(Game *game, const Camera *camera, bool is_exact, Text *lines);
