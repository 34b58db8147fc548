// The host's WebGL state that OpenGL's calls cannot reach. Outside Emscripten, these do nothing.
//
// Emscripten reports an object that JavaScript made, as three.js does, as object 0. Such a binding
// would be lost, and such a framebuffer would be taken for the canvas. So each bound object of that
// kind is lent a name in Emscripten's tables for the length of a call.
#pragma once

#include <stdbool.h>

// Lends the names, and switches off WebGL's flipping and premultiplying of uploads. Call it before
// any state is read. Unless it `restores`, only the draw framebuffer is asked for.
void webgl_state_take_over(bool restores);
// Takes the names back, and restores the upload options. Call it after the bindings are restored.
void webgl_state_restore(void);
