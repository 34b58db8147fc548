// A gesture's target as a point in the window, as things stand.
#pragma once

#include "game/game.h"
#include "replay/script/script.h"

// Fails if the entity or the place does not show.
bool aim_point(Game *game, const Aim *aim, Point *point, Error *error);
