// Fingers: a tap is a click, one finger drags the ground, and two pinch.
#pragma once

#include "game/game.h"

void touch_down(Game *game, int id, Point point);
void touch_move(Game *game, int id, Point point);
void touch_up(Game *game, int id, Point point);
