// --watch: shows a replay in a window, in real time. The viewer's keys pause and step the playback,
// and never reach the game.
#pragma once

#include "platform/events.h"
#include "stage/stage.h"

typedef struct {
    Stage *stage;
    EventReader reader;
    WindowSize shown_size; // the size last given to the window
    double next_tick_time; // on clock_seconds' scale
    bool paused, closed;
} Watcher;

// Opens the stage's display in a window. The stage is borrowed.
bool watcher_open(Watcher *watcher, Stage *stage, Error *error);
// Shows the current tick, and returns when the next is due. Fails if the viewer closes the window.
bool watcher_show_tick(Watcher *watcher, Error *error);
// Shows an input that takes no game time, for long enough to be seen.
bool watcher_show_moment(Watcher *watcher, Error *error);
// Shows the failure until the viewer presses Space or closes the window.
void watcher_stop_at(Watcher *watcher, const Error *failure);
