// Writes one stretch of a transcript into the draft: each act in the simplest form that, when it is
// run, gives the recorded outcome.
#pragma once

#include "replay/record/phrasing.h"

// How far the script has got.
typedef struct {
    size_t length, raw_stretches; // as in the Draft
    int64_t lag;                  // the recording's tick minus the script's; held while units move
    bool has_camera; // it has put the camera somewhere itself, since the scene was loaded
} Progress;

typedef struct {
    Progress start;
    Precision precision; // of its orders, or if it has failed, of all its gestures
    bool has_failed;
} StretchState;

typedef struct {
    const Transcript *transcript;
    Draft *draft;
    Progress progress;         // but for the Draft's own members
    StretchState *states;      // by stretch
    const StretchState *state; // of the stretch that is being written
} StretchWriter;

// Returns false, leaving the draft to be gone back over, if neither gestures nor its raw events
// reproduce it.
bool stretch_writer_write(StretchWriter *writer, size_t index);
void stretch_writer_go_back(StretchWriter *writer, Progress progress);
// The last resort: replaces the draft by the recording itself, up to the end of a stretch.
void stretch_writer_copy_through(StretchWriter *writer, size_t index);
