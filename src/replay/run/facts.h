// Facts: the values that a script's `print` writes and `expect` checks, such as the selection or a
// position. `expect frame` is handled in frames.h instead.
#pragma once

#include "replay/script/script.h"
#include "stage/stage.h"

// Returns whether a frame must be drawn before the fact can be measured.
bool fact_needs_frame(Fact fact);
// Appends the fact's current value as `print` writes it, with no line end. The caller has already
// drawn a frame if the fact needs one. Returns false if the fact cannot be measured or memory runs
// out.
bool fact_write(Stage *stage, const Command *command, Text *line, Error *error);
// Appends the words that follow `expect` in the command.
void fact_write_expected(const Command *command, Text *line);
// Checks that every entity named in the expected value exists. Fails as entity_find_by_name does.
bool fact_check_names(const Level *level, const Command *command, Error *error);
// Checks an `expect` command. A mismatch fails with STATUS_FAILED, and a message that gives the
// expected and actual values.
bool fact_check(Stage *stage, const Command *command, Error *error);

// Appends `expect` lines for the current selection: its names or, for a large one, its count and
// digest.
void fact_add_selection_checks(Stage *stage, Text *lines);

// Looks an entity up by name. An unknown name fails with STATUS_FAILED, and suggests a close match.
bool entity_find_by_name(const Level *level, const char *name, Slot *slot, Error *error);
