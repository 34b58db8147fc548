// SDL_AddTimer on the game's clock. The callbacks run on the leader thread, as the clock moves.
#pragma once

#include "preload/threads.h"

// Returns when the next timer is due, or NEVER.
Nanoseconds timers_next_deadline(void);
void timers_run(Nanoseconds now);
