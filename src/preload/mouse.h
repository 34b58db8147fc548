// The mouse and the touch screen that the game sees, worked only by the script.
//
// In relative mode a script's positions have no bounds, and the game is given the difference from
// each to the next.
#pragma once

#include "input/event.h"

void mouse_move(Point to);
void mouse_set_button(Button button, bool is_down, uint64_t tick);
void mouse_turn_wheel(double steps);
// The first finger down also works the mouse, as it does in SDL.
void mouse_touch(const Event *event, uint64_t tick);
Point mouse_position(void);
// Returns whether the pointer is where a move to `point` would leave it.
bool mouse_is_at(Point point);
