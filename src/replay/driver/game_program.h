// Finds the game's program, and refuses one into which no library can be loaded.
#pragma once

#include "core/base/error.h"

// Searches PATH for a name with no slash. Returns the path, to free, or NULL with the cause.
char *game_program_find(const char *name, Error *error);
