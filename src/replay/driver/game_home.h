// The temporary folder that a driven game has for its home.
#pragma once

#include "core/base/error.h"

// Makes the folder, as a copy of `original` unless that is NULL. Links are copied as the files that
// they lead to, so that the game cannot write through one. Returns its absolute path, to free.
char *game_home_make(const char *original, Error *error);
// Removes the folder and all in it, following no link.
void game_home_remove(const char *home);
