// The game's side of a frame.
#pragma once

#include "game/game.h"
#include "level/frame.h"

// `camera` is NULL for the game's own; hover always goes by that one, as a click would.
Frame game_describe(Game *game, const Camera *camera);
