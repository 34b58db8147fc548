// The `expect` lines with which a tidied test checks the selection and the groups. A zeroed
// SelectionChecks is ready for a scene that has just been loaded.
#pragma once

#include "replay/record/transcript.h"

// All of it is as of the last check.
typedef struct {
    ARRAY(bool) selected; // by slot
    SlotList flipped;     // the entities whose selection had changed
    uint64_t group_digests[GROUP_COUNT];
} SelectionChecks;

// Call this after an act that changed the selection. It also sets the act's `checks_previous`.
void selection_checks_add(SelectionChecks *checks, Stage *stage, Act *act, Text *lines);
// Checks each group that has changed.
void selection_checks_add_groups(SelectionChecks *checks, Stage *stage, Text *lines);
void selection_checks_free(SelectionChecks *checks);
