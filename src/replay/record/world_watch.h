// Follows a game's exposed world from tick to tick, for the moments that a test should check: a
// change of the selection, and a unit coming to rest. Picket knows nothing of the game's orders, so
// it watches the first unit of each selection. A zeroed WorldWatch is ready.
#pragma once

#include "replay/run/driver.h"

enum { MAX_WATCHED_UNITS = 8, MAX_WATCHED_NAME = 200 };

typedef struct {
    char name[MAX_WATCHED_NAME + 1]; // empty if this place is free
    Vec3 position;
    double width;
    bool is_moving, is_selected;     // the second holds only for the first of the selection
    uint64_t start_tick, moved_tick; // when it set off, and last moved
    uint64_t last_tick;              // when it last moved or was selected
} WatchedUnit;

typedef struct {
    uint64_t selection; // its digest
    WatchedUnit units[MAX_WATCHED_UNITS];
} WorldWatch;

typedef struct {
    bool selection_changed;
    bool any_moving;
    const WatchedUnit *arrived; // one that has come to rest, or NULL; valid until the next tick
} WorldNews;

// Call this after each tick. A game with no world has no news.
WorldNews world_watch_tick(WorldWatch *watch, Driver driver);
