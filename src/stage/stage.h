// The stage is one running world, shared by play and replay: a level, the game running on it, and a
// display that is opened only when something has to be drawn.
//
// Settings are layered, each over the last: the stage's defaults, the script version's defaults,
// the scene's settings, and --set.
#pragma once

#include "game/describe.h"
#include "level/versions.h"
#include "model/assets.h"
#include "stage/display.h"

// A Stage points into itself, so it must not be copied or moved.
typedef struct Stage {
    Settings defaults;
    const ScriptRules *rules;     // of the script that is running, or the newest
    const SettingList *overrides; // borrowed: --set
    Settings loaded;              // all the layers, without changes made since the load
    Assets assets;                // cache of the models and images read so far
    Level level;
    char *source;   // the scene's path or bundled name; NULL until one is loaded
    unsigned loads; // counts loads and resets, so that callers can detect one
    Game game;
    Notice notice; // the message that the HUD shows
    Display display;
} Stage;

// Starts the stage with an empty level. `overrides` must outlive it.
void stage_init(Stage *stage, const SettingList *overrides);
// Returns to an empty level and a new game, but keeps the display and the asset cache.
void stage_reset(Stage *stage);
void stage_free(Stage *stage);
// Replaces the lowest layer of settings, and applies whatever that changes to the game.
void stage_set_defaults(Stage *stage, const Settings *defaults);

// Selects a script version's rules. Call it before loading a scene. stage_reset restores the
// newest.
void stage_use_rules(Stage *stage, const ScriptRules *rules);
// Returns the settings that the current scene would start with under `rules`.
Settings stage_settings_under(const Stage *stage, const ScriptRules *rules);
// Changes a setting until the next scene is loaded. Changing model.up or model.front
// reloads a previewed model. On failure the settings are unchanged.
bool stage_set(Stage *stage, const char *key, const char *value, Error *error);

// Loads a scene file, a model or a bundled scene. On failure the old scene stays.
bool stage_load(Stage *stage, const char *source, Error *error);
// Like stage_load, but empties the asset cache first, and reports a failure with stage_notify.
bool stage_open(Stage *stage, const char *source);

// Applies an event, and returns the game's REQUEST_ flags for the caller to carry out.
// REQUEST_RELOAD and REQUEST_TURN_MODEL have already been attempted.
unsigned stage_handle(Stage *stage, const Event *event);
// Calls game_advance, and shows any notice that comes of it.
void stage_advance(Stage *stage, uint64_t ticks);

// Shows a message in the HUD for some seconds. A problem stays longer, and also goes to stderr.
void stage_notify(Stage *stage, const char *message, bool is_problem);
// Saves the last frame in the current folder under an unused name, and shows the result as a
// notice.
void stage_take_screenshot(Stage *stage);

// Draws the current frame, opening an off-screen display if none is open. The window must not be
// minimised.
bool stage_draw(Stage *stage, Error *error);
