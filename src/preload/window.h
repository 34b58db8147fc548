// The game's window: the one that gets the script's input and whose frames are read. Its size,
// focus and events are kept the same with a display and without. Full screen is only pretended.
#pragma once

#include <SDL.h>
#include <stdbool.h>

// Returns NULL, or 0, while the game has no window.
SDL_Window *game_window(void);
Uint32 game_window_id(void);
SDL_Point game_window_size(void);
// Notes that a window has a frame to present, and returns whether it is the game's window.
bool game_window_note_frame(SDL_Window *window);
// Call this when SDL destroys all windows.
void game_window_forget(void);
// Does what a player who drags the window's edge would.
void game_window_resize(int width, int height);
// `flag` is SDL_WINDOW_INPUT_FOCUS or SDL_WINDOW_MOUSE_FOCUS. A change is sent as an event.
void game_window_set_focus(Uint32 flag, bool has_focus);
bool game_window_has_focus(Uint32 flag);
