// The mouse: its buttons, its wheel and the window's edges.
#pragma once

#include "game/game.h"

void pointer_move(Game *game, Point point);
void pointer_down(Game *game, Button button);
void pointer_up(Game *game, Button button);
void pointer_wheel(Game *game, double steps);
SteeringInput pointer_edge_scroll(const Game *game);

// Camera gestures that touch shares.
void pointer_drag_camera(Game *game, Point from, Point to);
void pointer_zoom_at(Game *game, double steps, Point point);
