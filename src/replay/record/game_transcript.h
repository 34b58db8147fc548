// A recording of a user's game, analysed for `picket tidy`: a list of steps, each of which can be
// written in several ways.
#pragma once

#include "replay/driver/game_driver.h"
#include "replay/record/draft.h"

#define NO_STEP SIZE_MAX

// From the most readable and sturdy to the most faithful.
typedef enum {
    FORM_LOOSE, // on names and places, as soon as the step before is over
    FORM_TIMED, // the same, at the recorded time
    FORM_RAW    // the recorded events, at their times
} StepForm;

typedef struct {
    enum {
        STEP_LINE,      // `version` or `game`
        STEP_INPUT,     // from a moment with no key or button down to the next; modifiers aside
        STEP_SELECTION, // a check
        STEP_ARRIVAL    // a check that a unit has come to rest
    } type;
    StepForm form; // the first that is worth trying
    uint64_t tick;
    Text tidy;    // its lines in the first two forms; for STEP_INPUT, empty if it is no gesture
    Text events;  // STEP_INPUT: its recorded events; STEP_ARRIVAL: its `expect` line
    Text lead_in; // the pointer's moves and the waits since the step before
    unsigned first_modifiers, last_modifiers; // held as its events begin and end
    size_t cause;                             // of a check: the index of the input that led to it
} Step;

typedef struct {
    ARRAY(Step) steps;
    size_t line_count; // of the recording
} GameTranscript;

// Runs the recording at `path`, which must pass, and continues until its units rest. Free the
// transcript even after a failure.
bool game_transcript_make(GameTranscript *transcript, Stage *stage, const GameCommand *command,
                          const char *path, Error *error);
void game_transcript_free(GameTranscript *transcript);
