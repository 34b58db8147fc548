// The environment variables that a driven game starts with.
#pragma once

#include "core/base/array.h"
#include "core/base/error.h"
#include "replay/driver/game_command.h"

// Owns its strings. NULL ends the list, as execve wants.
typedef ARRAY(char *) Environment;

// Fills a zeroed Environment: Picket's own, with the changes that driving needs. `preload` is the
// library's path, and `channel` is CHANNEL_VARIABLE's value. Free it even after a failure.
bool game_environment_make(Environment *environment, GameShowing showing, const char *home,
                           const char *preload, const char *channel, Error *error);
void game_environment_free(Environment *environment);
