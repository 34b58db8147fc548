// Collects what the player does with the real keyboard, mouse and window. None of it reaches the
// game directly: `picket` takes it, writes it down, and sends it back as a replay would.
#pragma once

#include "preload/protocol.h"

#include <SDL.h>

typedef struct {
    Message message;
    char text[SDL_TEXTINPUTEVENT_TEXT_SIZE];
} RealInput;

// Keeps an event from the window system, if a script can express it.
void real_input_note(const SDL_Event *event);
// In relative mode the pointer has no position, so its moves are added up from `from`.
void real_input_set_relative(bool is_relative, Point from);
// Takes the oldest input, as a reply to MESSAGE_NEXT_INPUT.
RealInput real_input_take(void);
