// Resolves a gesture's target (a point, an entity's name, a world position or a chip) to a point in
// the window, with the current camera.
#pragma once

#include "game/game.h"
#include "replay/script/script.h"

// Fails with STATUS_FAILED if the entity is unknown, or the entity or position is not visible.
bool gesture_target_point(Game *game, const GestureTarget *gesture_target, Point *point,
                          Error *error);
