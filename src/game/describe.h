// Describes the game's state as a Frame, which is all that the renderer and the HUD read.
#pragma once

#include "game/game.h"
#include "level/frame.h"

// Works out the layout, hover, preview and marks. The frame points into the game, and is valid
// until that changes. `camera` is the one to draw from, or NULL for the game's own; hover always
// goes by the game's, as a click would.
Frame game_describe(Game *game, const Camera *camera);
