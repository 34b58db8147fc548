// A script with no `version` line follows version 1. This module warns when such a script does
// something that version 1 handles differently from live play. Each cause is reported once in a
// script.
#pragma once

#include "replay/script/script.h"
#include "stage/stage.h"

// A zeroed VersionWarning has reported nothing.
typedef struct {
    Settings newest;    // the settings that the script would have under the newest version
    unsigned loads;     // Stage.loads when `newest` was worked out
    Point order_point;  // where the right button gave an order
    bool is_order_held; // the right button is still down after that order
    unsigned reported;  // a bit for each cause
} VersionWarning;

// Mirrors a setting into `newest`. Call it after each `set` of the script.
void version_warning_note_set(VersionWarning *warning, const Stage *stage, const char *key,
                              const char *value);
// Passes the event to the stage, and warns on stderr if the newest version would differ.
void version_warning_send(VersionWarning *warning, Stage *stage, const Script *script,
                          const Event *event);
