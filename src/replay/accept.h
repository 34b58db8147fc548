// --accept: the expectations of one script that are to become what was found. Zeroed, there are
// none.
#pragma once

#include "level/encoding.h"
#include "replay/facts.h"

#include <stdio.h>

typedef struct {
    ARRAY(Splice) splices;
    Text changes; // a line for each
} Acceptance;

// For the expectation that `script` has just read from `text`, and that has failed. Fails if the
// fact cannot be had.
bool accept_fact(Acceptance *acceptance, Stage *stage, const Script *script, const char *text,
                 const Command *command, Error *error);
// Rewrites the script, if it is still `text`, and then lists the changes.
bool accept_write(const Acceptance *acceptance, const char *path, const Text *text, FILE *listed,
                  Error *error);
void accept_free(Acceptance *acceptance);
