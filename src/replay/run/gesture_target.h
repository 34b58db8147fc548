// A gesture's target as a point in the window, as things stand.
#pragma once

#include "game/game.h"
#include "replay/script/script.h"

// Fails if the entity or the place does not show.
bool gesture_target_point(Game *game, const GestureTarget *gesture_target, Point *point,
                          Error *error);
