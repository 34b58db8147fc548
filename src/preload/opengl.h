// What the library does in the game's own OpenGL context, which must be current.
#pragma once

#include "preload/protocol.h"

// Reads the window's back buffer into `frame`, whose size is set, and leaves all state as it was.
void opengl_read_frame(SharedFrame *frame);
// SDL's off-screen driver never resizes a window's EGL pbuffer. If the current one is not of this
// size, this makes another current in its place.
void opengl_fit_pbuffer(int width, int height);
