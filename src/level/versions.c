#include "level/versions.h"

#include <stddef.h>

// docs/versions.md says the same in words.
static const char *const DEFAULTS_1[][2] = {{"camera.bounds", "off"},
                                            {"detail", "0"},
                                            {"orders.path", "straight"},
                                            {"key.stop", "none"},
                                            {"model.up", "y"},
                                            {"key.next_clip", "none"},
                                            {"key.previous_clip", "none"},
                                            {NULL}};
static const Rules VERSIONS[NEWEST_VERSION] = {
    {.version = 1,
     .defaults = DEFAULTS_1,
     .conduct.crowds.draws_cover_apart = true,
     .lone_model_stands_still = true,
     .lets_slips_pass = true},
    {.version = 2,
     .conduct = {.crowds = {.spares_small = true, .shows_buried = true, .keeps_specks = true},
                 .anchors_boxes = true,
                 .centers_on_clusters = true,
                 .panels_take_clicks = true},
     .models_are_in_metres = true,
     .plain_floor_is_paved = true,
     .ground_is_at_zero = true},
};

void rules_apply_defaults(const Rules *rules, Settings *settings) {
    Error unused;
    settings->conduct = rules->conduct;
    for (size_t i = 0; rules->defaults && rules->defaults[i][0]; i++)
        settings_set(settings, rules->defaults[i][0], rules->defaults[i][1], &unused);
}

const Rules *rules_newest(void) {
    return &VERSIONS[NEWEST_VERSION - 1];
}

const Rules *rules_of_version(int version, const char *what, Error *error) {
    if (version <= NEWEST_VERSION)
        return &VERSIONS[version - 1];
    error_set(error, STATUS_BAD_INPUT,
              "the %s is version %d, and this Picket reads up to version %d", what, version,
              NEWEST_VERSION);
    return NULL;
}
