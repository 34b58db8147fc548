// One running world, for play and replay alike: a level, the game on it, and a display that is
// opened only when something has to be drawn.
#pragma once

#include "game/describe.h"
#include "level/versions.h"
#include "model/assets.h"
#include "stage/display.h"

// It points into itself, so it must not be copied.
typedef struct Stage {
    Settings defaults;
    const Rules *rules;           // of the script that is running, or the newest
    const SettingList *overrides; // borrowed: --set
    Settings loaded;              // the defaults, the level's settings and the overrides
    Assets assets;
    Level level;
    char *source; // NULL until a scene is loaded
    unsigned loads;
    Game game;
    Notice notice;
    Display display;
} Stage;

// Starts on an empty level.
void stage_init(Stage *stage, const SettingList *overrides);
// Back to that, keeping the display and the files that were read.
void stage_reset(Stage *stage);
void stage_free(Stage *stage);
void stage_set_defaults(Stage *stage, const Settings *defaults);

// Before any scene is loaded. A reset brings back the newest.
void stage_use_rules(Stage *stage, const Rules *rules);
// The settings that the present scene would start with under those rules.
Settings stage_settings_under(const Stage *stage, const Rules *rules);
// Until the next scene. A model that is shown on its own starts again if it must be turned.
bool stage_set(Stage *stage, const char *key, const char *value, Error *error);

// On failure the old scene stays.
bool stage_load(Stage *stage, const char *source, Error *error);
// As stage_load, but reads every file afresh, and shows a failure instead of returning it.
bool stage_open(Stage *stage, const char *source);

// Applies an event, and returns the game's requests. A reload has been tried already.
unsigned stage_handle(Stage *stage, const Event *event);

// Shows a message for a while. A problem also goes to stderr.
void stage_notify(Stage *stage, const char *message, bool is_problem);
// Saves the last frame in the current folder, under a name that is not taken, and says so.
void stage_take_screenshot(Stage *stage);

// Describes the present frame and draws it. The window must not be minimised.
bool stage_draw(Stage *stage, Error *error);
