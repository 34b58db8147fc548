// The pixel format of a driven game's window. Every frame is read back, and Mesa copies one with
// alpha eight times as quickly as it converts one without. So the window gets alpha, which SDL
// allows: the bits that a game asks for are the least that it gets.
#pragma once

#include <SDL.h>

// As SDL_CreateWindow. If the driver offers no such format, the window is as the game asked.
SDL_Window *window_create_with_alpha(const char *title, SDL_Rect place, Uint32 flags);
