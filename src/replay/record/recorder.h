// --record: writes live play to a replay script as it happens, in whole lines, with `expect` lines
// for what it measures through a Driver. scene_recording.h and game_recording.h feed it. A zeroed
// Recorder is not writing.
#pragma once

#include "replay/run/driver.h"

typedef struct {
    Vec3 position, forward;
} CameraFact;

typedef struct {
    const char *path; // borrowed
    int file;         // descriptor
    bool is_writing;
    Error problem; // why it had to stop; its status is STATUS_OK until then
    size_t length; // bytes written so far, all in whole lines
    Text lines;    // waiting for recorder_flush
    uint64_t tick; // the tick that the script has reached
    CameraFact checked_camera, seen_camera; // at the last `expect camera`, and last seen
    uint64_t camera_moved_tick;
} Recorder;

// Creates the file, and queues the `version` line. Fails if the file exists or cannot be created.
bool recorder_open(Recorder *recorder, const char *path, uint64_t tick, Error *error);
// Writes the queued lines. If that fails, the recording stops, and this returns false.
bool recorder_flush(Recorder *recorder);
// Stops the recording, and sets `problem`.
void recorder_stop(Recorder *recorder, const char *cause);
// Closes the file. Returns false if that fails, and sets `problem`.
bool recorder_close(Recorder *recorder);

// These queue lines. The last two first add the `wait` that brings the script to the driver's tick.
void recorder_add_wait(Recorder *recorder, uint64_t tick);
void recorder_expect(Recorder *recorder, Driver driver, Fact fact, const char *name);
void recorder_expect_selection(Recorder *recorder, Driver driver);

// Takes the camera as it is now for checked.
void recorder_accept_camera(Recorder *recorder, Driver driver);
// Queues an `expect camera` if the camera has moved and come to rest, or with `is_last` if it has
// moved at all. Returns true while it is still to be checked, and must then be called again soon.
bool recorder_note_camera(Recorder *recorder, Driver driver, bool is_last);
