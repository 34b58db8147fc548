// --record: writes live play to a replay script as it happens, in whole lines, and adds `expect`
// lines for the selection, the camera and units' positions. A zeroed Recorder writes nothing, so
// play takes the same code path whether or not it is recorded.
#pragma once

#include "stage/stage.h"

typedef struct {
    const char *path; // borrowed
    int file;         // descriptor
    bool is_writing, has_failed;
    size_t length; // bytes written so far, all in whole lines
    Text lines;    // waiting to be written

    uint64_t tick; // the tick that the script has reached
    bool has_move; // `move` is held back, because it has had no effect so far
    Point move;
    uint64_t selection_version, fingerprint; // the last seen; see fingerprint.h
    Camera checked_camera, seen_camera;      // at the last `expect camera`, and last seen
    uint64_t camera_moved_tick;
    Slot walker; // a moving unit whose position is checked at rest, or NO_SLOT
} Recorder;

// Creates the file and writes its opening lines. Call it right after the stage loads its scene.
// Fails if the file exists or cannot be created.
bool recorder_start(Recorder *recorder, const char *path, Stage *stage, Error *error);
// Passes the event to stage_handle, records it, and returns stage_handle's requests.
unsigned recorder_handle(Recorder *recorder, Stage *stage, const Event *event);
// Records a change of scene. Call it when the stage has opened another.
void recorder_note_scene(Recorder *recorder, Stage *stage);
// Records where units and the camera have come to rest. Call it after time has passed. Returns true
// while the camera is still to be recorded, and must then be called again soon.
bool recorder_note_time(Recorder *recorder, Stage *stage);
// Closes the file and zeroes the recorder. Returns false if the recording had to stop early; the
// reason was shown through stage_notify at the time.
bool recorder_finish(Recorder *recorder, Stage *stage);
