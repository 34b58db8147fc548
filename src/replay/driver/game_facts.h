// Targets and facts in a user's game. Names and places are asked of the world that it exposes.
#pragma once

#include "replay/driver/game_process.h"
#include "replay/run/driver.h"

// These implement the DriverOps of the same names.
bool game_locate(GameProcess *process, const GestureTarget *target, Point *point, Error *error);
bool game_measure(GameProcess *process, const Command *command, FactValue *value, Error *error);
bool game_check_name(GameProcess *process, const char *name, Error *error);
bool game_list_names(GameProcess *process, Names *names, Error *error);
