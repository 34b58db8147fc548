// Screenshots and `expect frame` (golden-image tests). Every function works on the driver's
// current frame.
#pragma once

#include "replay/run/accept.h"
#include "replay/run/failure_pictures.h"

// What one script line needs in order to save or compare the frame. All pointers are borrowed.
typedef struct {
    Driver driver;
    const Stage *stage; // for the files that its scene reads, and the script's rules
    Outputs *outputs;
    const char *out; // the folder for images
    ImageOrigin origin;
    FailurePictures *pictures; // receives the paths of a failure's images; may be NULL
    Acceptance *acceptance;    // its queued frames are used in place of the files they will replace
} FrameContext;

// Saves the frame as `name` under the output folder.
bool frame_save(const FrameContext *context, const char *name, Error *error);
// Saves the frame as LABEL-LINE.failed.png in the output folder, and appends its path, or the
// reason why it could not be saved, to `failure`.
void frame_attach(const FrameContext *context, Error *failure);
// Checks that the frame matches the image at `reference`. A mismatch writes LABEL-LINE.actual.png
// and, if the sizes agree, LABEL-LINE.diff.png.
bool frame_expect(const FrameContext *context, const char *reference, Error *error);
// --accept: queues the frame as the new reference image, unless it matches already.
bool frame_accept(const FrameContext *context, const char *reference, Error *error);
// `expect not frame`: checks that the reference image exists and that the frame differs from it.
bool frame_expect_other(const FrameContext *context, const char *reference, Error *error);
// --update: writes the frame as the reference image.
bool frame_update(const FrameContext *context, const char *reference, Error *error);
// Loads the image of a `wait until frame`, for the caller to release. Returns NULL on failure.
Image *frame_load_awaited(const FrameContext *context, const char *reference, Error *error);
// Checks a `[not] frame` against an image that is already loaded, and writes no pictures.
bool frame_check(Driver driver, const Command *command, const Image *expected, Error *error);
