#include "level/versions.h"

#include <stddef.h>

// docs/versions.md describes these tables for users; keep the two in step.
#define DEFAULTS_BEFORE_3                                                                          \
    {"outline.occluded", "off"}, {"key.turn_model", "none"}, {"key.select_shape", "none"},         \
        {"key.view_1", "none"}, {"key.view_2", "none"}, {"key.view_3", "none"}, {                  \
        "key.view_4", "none"                                                                       \
    }

static const char *const DEFAULTS_2[][2] = {{"orders.path", "around"}, DEFAULTS_BEFORE_3, {NULL}};
static const char *const DEFAULTS_1[][2] = {
    {"camera.bounds", "off"},      {"detail", "0"},   {"orders.path", "straight"},
    {"key.stop", "none"},          {"model.up", "y"}, {"key.next_clip", "none"},
    {"key.previous_clip", "none"}, DEFAULTS_BEFORE_3, {NULL}};

#define BEHAVIOR_SINCE_2                                                                           \
    .overlap_rules.spares_small = true, .overlap_rules.shows_buried = true,                        \
    .overlap_rules.keeps_specks = true, .anchors_boxes = true, .centers_on_clusters = true,        \
    .panels_take_clicks = true

#define BEHAVIOR_SINCE_3                                                                           \
    .lods_keep_coverage = true, .camera_follows_ground = true, .center_key_follows = true,         \
    .maps_teams = true, .names_only_stepped_clips = true, .selects_army = true,                    \
    .adds_to_groups = true

static const ScriptRules VERSIONS[NEWEST_VERSION] = {
    {.version = 1,
     .defaults = DEFAULTS_1,
     .behavior.overlap_rules = {.draws_cover_separately = true, .has_float_depth = true},
     .own_file_beats_skirmish = true,
     .keeps_advice_off_screen = true,
     .screenshot_may_replace_reference = true,
     .preview_clips = PREVIEW_NO_CLIPS,
     .allows_mistakes = true},
    {.version = 2,
     .defaults = DEFAULTS_2,
     .behavior = {BEHAVIOR_SINCE_2, .overlap_rules.has_float_depth = true},
     .preview_clips = PREVIEW_ANY_CLIPS,
     .keeps_advice_off_screen = true,
     .screenshot_may_replace_reference = true},
    {.version = 3,
     .refuses_hidden_places = true,
     .lightens_lost_rings = true,
     .behavior = {BEHAVIOR_SINCE_2, BEHAVIOR_SINCE_3}},
};

static const SceneRules SCENE_VERSIONS[NEWEST_SCENE_VERSION] = {
    {.models_are_in_metres = false, .plain_floor_is_paved = false, .ground_is_at_zero = false},
    {.models_are_in_metres = true, .plain_floor_is_paved = true, .ground_is_at_zero = true},
};

void rules_apply_defaults(const ScriptRules *rules, Settings *settings) {
    Error unused;
    settings->behavior = rules->behavior;
    for (size_t i = 0; rules->defaults && rules->defaults[i][0]; i++)
        settings_set(settings, rules->defaults[i][0], rules->defaults[i][1], &unused);
}

const ScriptRules *rules_newest(void) {
    return &VERSIONS[NEWEST_VERSION - 1];
}

static bool check_version(int version, int newest, const char *what, Error *error) {
    return version <= newest ||
           FAIL_INPUT(error, "the %s is version %d, and this Picket reads up to version %d", what,
                      version, newest);
}

const ScriptRules *rules_of_version(int version, Error *error) {
    return check_version(version, NEWEST_VERSION, "script", error) ? &VERSIONS[version - 1] : NULL;
}

const SceneRules *scene_rules_of_version(int version, Error *error) {
    return check_version(version, NEWEST_SCENE_VERSION, "scene", error)
               ? &SCENE_VERSIONS[version - 1]
               : NULL;
}
