// Keys to actions, and what each action does.
#pragma once

#include "game/game.h"

void keyboard_down(Game *game, Key key);
void keyboard_up(Keyboard *keyboard, Key key);
SteeringInput keyboard_steering(const Keyboard *keyboard);
