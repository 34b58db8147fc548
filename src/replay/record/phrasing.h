// The ways to write one act as a gesture, the plainest and sturdiest first.
#pragma once

#include "replay/record/transcript.h"

typedef struct {
    GestureTarget gesture_target, end; // the second is a drag's
    bool drags;
    double step; // to which its places are rounded
} Phrase;

enum { MAX_PHRASES = 4 };

// For a game that stands as it did before the act, but for its camera. Returns how many there are.
int phrases_for(Game *game, const Act *act, bool is_precise, Phrase phrases[MAX_PHRASES]);
// With `takes_no_time`, as the events of that gesture.
void phrase_write(const Phrase *phrase, const Act *act, bool takes_no_time, Text *lines);
// The two halves of an act as raw events, each with the exact camera that it had. Run the first
// before writing the second.
void press_write(const Game *game, const Act *act, Text *lines);
void release_write(const Game *game, const Act *act, Text *lines);
void chord_write(Chord chord, Text *lines);
// The lines that bring the game's camera to that one: exactly, or to within a pixel or so.
void camera_write(const Game *game, const Camera *camera, bool is_exact, Text *lines);
