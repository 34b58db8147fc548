// The one table of what differs between the versions of scripts, and of scenes. A reader looks its
// version up once; all other code asks for a rule by name, and never compares numbers.
#pragma once

#include "level/settings.h"

enum { UNSTATED_VERSION = 1, NEWEST_VERSION = 3, NEWEST_SCENE_VERSION = 2 };

// Which clips a model plays when it is opened on its own.
typedef enum { PREVIEW_LIKELY_CLIPS, PREVIEW_ANY_CLIPS, PREVIEW_NO_CLIPS } PreviewClips;

// The rules of one version of scripts.
typedef struct {
    int version;
    const char *const (*defaults)[2]; // keys and values that differ from the newest; NULL key ends
    VersionedBehavior behavior;
    PreviewClips preview_clips;
    bool own_file_beats_skirmish;          // a local file wins: release 1.0 bundled no such scene
    bool screenshot_may_replace_reference; // with a warning
    bool keeps_advice_off_screen;          // newer warnings would change a frame that shows the HUD
    bool lightens_lost_rings;              // see level/team_colors.h
    bool refuses_hidden_places;            // as the target of an order
    bool allows_mistakes; // allows a gesture outside the window, and a screenshot not named .png
} ScriptRules;

// The rules of one version of scene files.
typedef struct {
    bool models_are_in_metres; // a model is scaled by the unit of length that its file states
    bool plain_floor_is_paved; // a floor with no texture or colour gets the bundled paving
    // The fitted floor stays at y = 0, and an entity with no position stands on the ground.
    bool ground_is_at_zero;
} SceneRules;

// Applies a version's behaviour and default settings to `settings`.
void rules_apply_defaults(const ScriptRules *rules, Settings *settings);
// Returns the rules that play and recordings follow.
const ScriptRules *rules_newest(void);
// Both lookups return NULL, with an error, for a later version than this build knows. `version`
// must be at least 1.
const ScriptRules *rules_of_version(int version, Error *error);
const SceneRules *scene_rules_of_version(int version, Error *error);
