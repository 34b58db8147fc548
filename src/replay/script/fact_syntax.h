// Parses the facts that follow `print` and `expect`.
#pragma once

#include "replay/script/script.h"

// Fills in the command's fact, its subject and any expected value from its arguments, and leaves
// `arguments` at the words after the fact's name.
bool parse_fact(Script *script, Command *command, Error *error);
const char *fact_name(Fact fact);
