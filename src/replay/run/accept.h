// --accept: the expectations and reference images of one script that are to become what was found.
// They wait in memory until the script has passed, and are then written all together or not at all.
// A zeroed Acceptance has none.
#pragma once

#include "replay/run/facts.h"
#include "replay/run/outputs.h"
#include "text/encoding.h"

#include <stdio.h>

typedef struct {
    char *path, *canonical;
    Image *frame; // one reference
    Writer writer;
    Text replaced; // the old file, while the new ones are being written
} AcceptedFrame;

typedef struct {
    ARRAY(Splice) splices;
    ARRAY(AcceptedFrame) frames;
    Text changes; // a line for each
} Acceptance;

// For the expectation that `script` has just read from `text`, and that has failed. Fails if the
// fact cannot be had.
bool accept_fact(Acceptance *acceptance, Stage *stage, const Script *script, const char *text,
                 const Command *command, Error *error);
// Keeps `frame` as the new reference image at `path`.
bool accept_frame(Acceptance *acceptance, Image *frame, const char *path, Writer writer,
                  Error *error);
// Finds the frame that waits to replace the image at `path`, or gives NULL. Fails only for want of
// memory.
bool accept_find_frame(const Acceptance *acceptance, const char *path, const AcceptedFrame **found,
                       Error *error);
// Writes the images, rewrites the script if it is still `text`, and then lists the changes.
bool accept_write(Acceptance *acceptance, Outputs *outputs, const Stage *stage, const char *path,
                  const Text *text, FILE *listed, Error *error);
void accept_free(Acceptance *acceptance);
