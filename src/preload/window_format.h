// The pixel format of a driven game's window, which has at least 8 bits of alpha, 24 of depth and 8
// of stencil. SDL allows that: the bits that a game asks for are the least that it gets.
//
// Every frame is read back, and Mesa copies one with alpha eight times as quickly as it converts
// one without. Left to choose, GLX and EGL give depth buffers of different precision, and a replay
// off screen would then differ from its recording.
#pragma once

#include <SDL.h>

// As SDL_CreateWindow. If the driver offers no such format, the window is as the game asked.
SDL_Window *window_create_in_common_format(const char *title, SDL_Rect place, Uint32 flags);
