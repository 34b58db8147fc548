// The game's own drawing over the scene: the drag box, the order marker, and the insets' rims and
// signs. It shows whether or not the HUD does.
#pragma once

#include "game/game.h"
#include "scene/overlay.h"

void marks_add(const Game *game, const Layout *layout, Overlay *overlay);
