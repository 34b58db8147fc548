// --accept: collects one script's failed expectations and reference images, to be replaced by what
// was actually found. The changes wait in memory until the script has passed, and are then written
// all together or not at all. A zeroed Acceptance is empty.
#pragma once

#include "replay/run/facts.h"
#include "replay/run/outputs.h"
#include "text/encoding.h"

#include <stdio.h>

// A frame that waits to become a reference image.
typedef struct {
    char *path, *canonical; // the reference image's path, as given and canonical; owned
    Image *frame;           // retained
    ImageOrigin origin;
    Text replaced; // the old file's bytes, kept for undoing a partial write
} AcceptedFrame;

typedef struct {
    ARRAY(Splice) splices; // edits to the script's text, in order; their strings are owned
    ARRAY(AcceptedFrame) frames;
    Text changes; // the summary for the user, one line for each change
} Acceptance;

// Queues an edit that makes a failed `expect` line state the actual value. `command` is the line
// that `script` has just read from `text`. Returns false if the fact cannot be measured, a negated
// line names an unknown entity, or memory runs out.
bool accept_fact(Acceptance *acceptance, Driver driver, const Script *script, const char *text,
                 const Command *command, Error *error);
// Retains `frame` and queues it as the new reference image at `path`. Returns false if memory runs
// out.
bool accept_frame(Acceptance *acceptance, Image *frame, const char *path, ImageOrigin origin,
                  Error *error);
// Sets *found to the queued frame that will replace the image at `path`, or to NULL. Returns false
// if memory runs out.
bool accept_find_frame(const Acceptance *acceptance, const char *path, const AcceptedFrame **found,
                       Error *error);
// Writes the queued images, rewrites the script at `path`, and prints the summary to `listed`. A
// script that no longer matches `text` is not rewritten, and that is a failure. After a failure,
// the images already written are rolled back.
bool accept_write(Acceptance *acceptance, Outputs *outputs, const Stage *stage, const char *path,
                  const Text *text, FILE *listed, Error *error);
void accept_free(Acceptance *acceptance);
