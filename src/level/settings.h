// Settings, and the one table of their keys, which serves scene files, --set and a script's `set`.
//
// To add a setting, give it a field in Settings, a row in settings.c's TABLE and, unless it is
// zero, a default in settings_default. Then list it in data/schemas/scene.json and docs/scenes.md.
#pragma once

#include "core/base/array.h"
#include "core/scene/shape.h"
#include "core/silhouette/outline_settings.h"
#include "input/actions.h"
#include "text/number.h"

typedef enum { CAMERA_RTS, CAMERA_FLY } CameraMode;
typedef enum { SHOW_SCENE, SHOW_STENCIL } ViewShow;
typedef enum { PATH_CROWD, PATH_AROUND, PATH_STRAIGHT } OrdersPath;
typedef enum { PACE_SLOWEST, PACE_OWN } OrdersPace;
typedef enum { UP_AUTO, UP_Y, UP_Z } ModelUp;
// Each is a quarter turn about Y from the last.
typedef enum { FRONT_Z, FRONT_X, FRONT_MINUS_Z, FRONT_MINUS_X, FRONT_COUNT } ModelFront;

// How the file of a model that is opened on its own has it standing.
typedef struct {
    ModelUp up;
    ModelFront front; // once it is upright
} ModelAxes;

enum { TEAM_NAME_BYTES = 128 };

// Behaviour that a script's version decides, and that no setting can change.
typedef struct {
    OverlapRules overlap_rules;
    bool anchors_boxes; // a selection box's first corner stays on the world as the camera moves
    bool centers_on_clusters; // centring goes to a cluster of the selection, not its overall middle
    bool panels_take_clicks;  // the HUD's panels block clicks, and have chips
    bool lods_keep_coverage;  // and one that cannot be made gives way to the next finer
    bool camera_follows_ground;
    bool center_key_follows; // for as long as it is held
    bool selects_army;       // with a player, select-all takes only the own units that can move
    bool adds_to_groups;     // with Ctrl+Shift; and no group takes a foreign entity
    bool maps_teams;         // the minimap has a dot for each entity of a team
    bool names_only_stepped_clips; // the HUD names a clip only to one who steps through them
} VersionedBehavior;

typedef struct {
    OutlineSettings outline;
    SelectSettings select;
    OrdersPath orders_path;
    OrdersPace orders_pace;
    CameraMode camera_mode;
    Color background;
    double light_direction[3];
    double ui_scale; // pixels per point in play; 0 follows the desktop
    double detail;   // LOD: the screen-space error allowed, in pixels
    int msaa;        // samples per pixel; 0 is off
    Shape view_shape;
    ViewShow view_show;
    ModelAxes model;
    bool shows_occluded;
    bool hover, edge_scroll, camera_bounds, lighting, hud, shadows, mirror, minimap;
    char player[TEAM_NAME_BYTES]; // a team's name; empty for none
    Bindings bindings;
    VersionedBehavior behavior;
} Settings;

Settings settings_default(void);
// Parses `value` into the setting `key`. Keys and keywords ignore case. On failure the settings are
// unchanged.
bool settings_set(Settings *settings, const char *key, const char *value, Error *error);
bool setting_exists(const char *key);
// A three-way merge: copies from `after` each setting that differs from `before`, and keeps the
// rest.
void settings_take_changes(Settings *settings, const Settings *before, const Settings *after);

const char *outline_style_name(OutlineStyle style);
const char *select_mode_name(SelectMode mode);
const char *camera_mode_name(CameraMode mode);
const char *model_front_name(ModelFront front);

// A SettingList holds validated assignments in the order given, as a layer to apply over other
// settings. It owns its strings.
typedef struct {
    char *key, *value;
} Assignment;
typedef ARRAY(Assignment) SettingList;

// Validates the assignment, and appends a copy. On failure the list is unchanged.
bool setting_list_add(SettingList *list, const char *key, const char *value, Error *error);
void setting_list_apply(const SettingList *list, Settings *settings);
void setting_list_free(SettingList *list);
