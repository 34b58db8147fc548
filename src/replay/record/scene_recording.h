// Records play in one of Picket's own scenes. It leaves out the pointer moves that have no effect,
// and checks the selection, the camera and units' positions. A zeroed SceneRecording writes
// nothing, so play takes the same code path whether or not it is recorded.
#pragma once

#include "replay/record/recorder.h"
#include "stage/stage.h"

typedef struct {
    Recorder recorder;
    bool has_move; // `move` is held back, because it has had no effect so far
    Point move;
    uint64_t selection_version, fingerprint; // the last seen; see fingerprint.h
    Slot walker; // a moving unit whose position is checked at rest, or NO_SLOT
} SceneRecording;

// Creates the file and writes its opening lines. Call it right after the stage loads its scene.
// Fails if the file exists or cannot be created.
bool scene_recording_start(SceneRecording *recording, const char *path, Stage *stage, Error *error);
// Passes the event to stage_handle, records it, and returns stage_handle's requests.
unsigned scene_recording_handle(SceneRecording *recording, Stage *stage, const Event *event);
// Records a change of scene. Call it when the stage has opened another.
void scene_recording_note_scene(SceneRecording *recording, Stage *stage);
// Records where units and the camera have come to rest. Call it after time has passed. Returns true
// while the camera is still to be recorded, and must then be called again soon.
bool scene_recording_note_time(SceneRecording *recording, Stage *stage);
// Closes the file and zeroes the recording. Returns false if the recording had to stop early; the
// reason was shown through stage_notify at the time.
bool scene_recording_finish(SceneRecording *recording, Stage *stage);
