// --watch: shows a replay in a window, in real time. The viewer's keys pause and step the playback,
// and never reach the game.
#pragma once

#include "platform/events.h"
#include "stage/stage.h"

// Takes the next key that was pressed in a user's game's own window, or KEY_NONE. Closing the
// window counts as Escape. Returns false if the game has ended.
typedef bool GameKeyReader(void *game, Key *key);

// Start with {.stage = stage}, which is borrowed.
typedef struct {
    Stage *stage;
    GameKeyReader *read_game_key; // NULL unless a game is being watched, which draws itself
    void *game;
    EventReader reader;
    WindowSize shown_size; // the size last given to the window
    double next_tick_time; // on clock_seconds' scale
    bool paused, closed;
} Watcher;

// Opens the stage's display in a window, unless it is open.
bool watcher_open(Watcher *watcher, Error *error);
// Shows the current tick, and returns when the next is due. Fails if the viewer closes the window.
bool watcher_show_tick(Watcher *watcher, Error *error);
// Shows an input that takes no game time, for long enough to be seen.
bool watcher_show_moment(Watcher *watcher, Error *error);
// Shows the failure until the viewer presses Space or closes the window.
void watcher_stop_at(Watcher *watcher, const Error *failure);
