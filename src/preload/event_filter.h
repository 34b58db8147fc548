// Decides what enters SDL's event queue. Events from the script, and those that the game pushes
// itself, pass on to the game's own filter and watchers. Those from the window system and from
// devices differ from run to run, and are diverted to real_input.h.
#pragma once

#include "preload/threads.h"

#include <SDL.h>

// Installs the filter, unless it is in place. SDL_Quit removes it.
void event_filter_install(void);
// Sets the timestamp of later events.
void event_filter_set_time(Nanoseconds now);
// Gives the game an event, unless it has turned that type off.
void event_deliver(SDL_Event event);
