// How to run the user's game, as the command line gives it. The strings are borrowed.
#pragma once

#include <stdbool.h>

#define DEFAULT_TIMEOUT_SECONDS 60

typedef struct {
    char *const *arguments; // --game: the program first, and NULL last; NULL if there is no game
    const char *home;       // --home, or NULL
    double timeout;         // --timeout, in seconds
} GameCommand;

typedef enum {
    GAME_UNSEEN,  // no display, no sound
    GAME_WATCHED, // in a window, with no sound
    GAME_PLAYED   // in a window, with sound and the real pointer
} GameShowing;
