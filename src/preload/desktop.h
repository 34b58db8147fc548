// The desktop that the game sees. It is the same on every machine, with a display or without, so a
// recording replays at the size at which it was made.
#pragma once

#include <SDL.h>

// Recordings depend on these, so they must never change.
enum { DESKTOP_WIDTH = 1280, DESKTOP_HEIGHT = 800 };

SDL_DisplayMode desktop_mode(int width, int height);
