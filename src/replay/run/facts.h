// What `print` writes and `expect` checks, but for frames.
#pragma once

#include "replay/script/script.h"
#include "stage/stage.h"

bool fact_needs_frame(Fact fact);
// Adds the fact as `print` writes it, with no line end. If it needs a frame, one is drawn already.
bool fact_write(Stage *stage, const Command *command, Text *line, Error *error);
// Adds what follows `expect`, as the script has it.
void fact_write_expected(const Command *command, Text *line);
// Whether all the names in its value are in the scene.
bool fact_knows_names(const Level *level, const Command *command, Error *error);
// Fails with what was expected and what was found.
bool fact_check(Stage *stage, const Command *command, Error *error);

// Adds the lines that expect the selection as it is: its names, or if they are many, their count
// and digest.
void fact_add_selection_checks(Stage *stage, Text *lines);

// A name that is not in the scene fails, with the nearest that is.
bool entity_named(const Level *level, const char *name, Slot *slot, Error *error);
