// Forgets what SDL itself forgets when a game shuts it down, perhaps to start it again.
#include "preload/real.h"
#include "preload/timers.h"
#include "preload/window.h"

HOOK void SDL_Quit(void) {
    game_window_forget();
    timers_clear();
    REAL(SDL_Quit)();
}

HOOK void SDL_VideoQuit(void) {
    game_window_forget();
    REAL(SDL_VideoQuit)();
}

HOOK void SDL_QuitSubSystem(Uint32 flags) {
    REAL(SDL_QuitSubSystem)(flags);
    if (!REAL(SDL_WasInit)(SDL_INIT_VIDEO))
        game_window_forget();
    if (flags & SDL_INIT_TIMER && !REAL(SDL_WasInit)(SDL_INIT_TIMER))
        timers_clear();
}
