// The images that a script writes and compares. Each works on the frame that was drawn last.
#pragma once

#include "replay/run/accept.h"
#include "replay/run/failure_pictures.h"

// One line's use of the frame.
typedef struct {
    Stage *stage;
    Outputs *outputs;
    const char *out; // the folder for images
    Writer writer;
    FailurePictures *pictures; // or NULL
    Acceptance *acceptance;    // its frames stand in for the images that they are to replace
} FrameContext;

// `name` is under the folder `out`.
bool frame_save(const FrameContext *context, const char *name, Error *error);
// Writes LABEL-LINE.failed.png there, and says so in the failure.
void frame_attach(const FrameContext *context, Error *failure);
// Compares with the image at `reference`. On failure it writes LABEL-LINE.actual.png and
// LABEL-LINE.diff.png.
bool frame_expect(const FrameContext *context, const char *reference, Error *error);
// Adds the frame to the acceptance if the line would fail.
bool frame_accept(const FrameContext *context, const char *reference, Error *error);
bool frame_expect_other(const FrameContext *context, const char *reference, Error *error);
bool frame_update(const FrameContext *context, const char *reference, Error *error);
