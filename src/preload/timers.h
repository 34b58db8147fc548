// SDL_AddTimer on the game's clock. As in SDL, the callbacks run on a thread of their own.
#pragma once

// Removes every timer, as shutting SDL's timers down does.
void timers_clear(void);
