// Whether this process is the game, and its channel to `picket`.
//
// Every process that the command starts loads this library: launcher scripts and helpers too. One
// that has SDL2 is driven, and the first of those to open a window takes the channel. In all others
// each hook only calls the real function.
#pragma once

#include "preload/protocol.h"

bool session_is_driven(void);
// The same, for hooks of SDL's, which may have been loaded after the program began.
bool session_drives_sdl(void);
// Takes the channel, unless another process has it; this one is then no longer driven.
void session_claim(void);
// Valid in a driven process.
Shared *session_shared(void);
// Tells `picket` why the program cannot be driven, and ends it.
_Noreturn void session_refuse(const char *cause);

// Both end the process if `picket` has gone.
void session_send(Message message, const char *text);
Message session_receive(char text[MAX_REQUEST_TEXT + 1]);
