// How facts are written after `print` and `expect`.
#pragma once

#include "replay/script/script.h"

bool parse_fact(Script *script, Command *command, Error *error);
const char *fact_name(Fact fact);
