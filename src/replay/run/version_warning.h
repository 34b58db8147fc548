// Warns when a script with no `version` line does something that version 1, which it then follows,
// treats otherwise than play does. Each cause is reported once in a script.
#pragma once

#include "replay/script/script.h"
#include "stage/stage.h"

// Zeroed, it has reported nothing.
typedef struct {
    Settings newest;    // the settings that the script would have under the newest version
    unsigned loads;     // the stage's count when those were made
    Point order_point;  // where the right button gave an order
    bool is_order_held; // and is still down
    unsigned reported;  // a bit for each cause
} VersionWarning;

// Call it after each `set` of the script.
void version_warning_note_set(VersionWarning *warning, const Stage *stage, const char *key,
                              const char *value);
// Passes the event to the stage, and warns if it deserves that.
void version_warning_send(VersionWarning *warning, Stage *stage, const Script *script,
                          const Event *event);
