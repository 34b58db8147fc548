// Writes play down as a script, in whole lines as it goes, with expectations of its own. A zeroed
// Recorder writes nothing, so play has one path whether or not it is recorded.
#pragma once

#include "stage/stage.h"

typedef struct {
    const char *path; // borrowed
    int file;
    bool is_writing, has_failed;
    size_t length; // of the whole lines written
    Text lines;    // about to be

    uint64_t tick; // that the script has reached
    bool has_move; // a move that has changed nothing so far
    Point move;
    uint64_t selection_version, fingerprint;
    Camera checked_camera, seen_camera;
    uint64_t camera_moved_tick;
    Slot walker; // one of the units on the move, or NO_SLOT
} Recorder;

// The stage has just loaded its scene. A file that exists is never overwritten.
bool recorder_start(Recorder *recorder, const char *path, Stage *stage, Error *error);
// stage_handle, and the line for it.
unsigned recorder_handle(Recorder *recorder, Stage *stage, const Event *event);
// Call it when the stage has opened another scene.
void recorder_note_scene(Recorder *recorder, Stage *stage);
// Call it after time has passed, and soon again for as long as it returns true.
bool recorder_note_time(Recorder *recorder, Stage *stage);
// False if the recording had to stop early. The stage was told why at the time.
bool recorder_finish(Recorder *recorder, Stage *stage);
