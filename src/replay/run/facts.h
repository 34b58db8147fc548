// Facts: the values that a script's `print` writes and `expect` checks, such as the selection or a
// position. `expect frame` is handled in frames.h instead.
#pragma once

#include "replay/run/driver.h"

// Appends the fact's current value as `print` writes it, with no line end. Returns false if the
// fact cannot be measured or memory runs out.
bool fact_write(Driver driver, const Command *command, Text *line, Error *error);
// Appends the words that follow `expect` in the command.
void fact_write_expected(const Command *command, Text *line);
// Checks that every entity named in the expected value exists.
bool fact_check_names(Driver driver, const Command *command, Error *error);
// Checks an `expect` command. A mismatch fails with STATUS_FAILED, and a message that gives the
// expected and actual values.
bool fact_check(Driver driver, const Command *command, Error *error);

// Appends lines that check the current selection: its names or, for a large one, its count and
// digest. Each begins with `command`, such as "expect".
void fact_add_selection_checks(Driver driver, const char *command, Text *lines);
// Appends an `expect` line for the fact `selected` or `group`, with patterns such as guard-* for
// whole families. Returns false, appending nothing, for a selection that is too long even so.
bool fact_add_brief_check(Driver driver, const Command *list, Text *lines);
