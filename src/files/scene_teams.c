// Reads a scene's "teams", and applies their colours to their members.
#include "files/scene_reader.h"

#include <string.h>

static bool check_team_name(const char *name, Error *error) {
    if (!scene_check_name(name, error))
        return false;
    if (strlen(name) >= TEAM_NAME_BYTES)
        return FAIL_INPUT(error, "a team's name must be under %d bytes", TEAM_NAME_BYTES);
    return !string_equal_nocase(name, "none") || FAIL_INPUT(error, "the name is reserved");
}

static bool read_team(SceneReader *reader, const char *name, json_t *json, Error *error) {
    static const char *const keys[] = {"color", "outline", NULL};
    Paint paint = {.color = COLOR_WHITE};
    if (!check_team_name(name, error) ||
        !(json_is_object(json) || json_fail_type(json, "an object", error)))
        return FAIL_AT(error, "teams.%.200s: ", name);
    if (!json_check_keys(json, keys, error) ||
        !json_read_color(json, "color", &paint.color, error) ||
        !json_read_color(json, "outline", &paint.outline, error))
        return FAIL_AT(error, "teams.%.200s.", name);
    return names_add(&reader->level->teams, name, error) &&
           (ARRAY_PUSH(&reader->level->team_paints, paint) || fail_memory(error));
}

bool scene_read_teams(SceneReader *reader, json_t *teams, Error *error) {
    if (teams && !json_is_object(teams))
        return json_fail_type(teams, "an object", error) || FAIL_AT(error, "teams: ");
    for (void *at = json_object_iter(teams); at; at = json_object_iter_next(teams, at))
        if (!read_team(reader, json_object_iter_key(at), json_object_iter_value(at), error))
            return false;
    Settings settings = {0};
    setting_list_apply(&reader->level->settings, &settings);
    if (settings.player[0] && !reader->level->team_paints.count)
        return FAIL_INPUT(error, "settings.player: the scene has no \"teams\"");
    return level_check_player(reader->level, &settings, error) || FAIL_AT(error, "settings.");
}

bool scene_read_team_style(const SceneReader *reader, const json_t *object, TeamStyle *team_style,
                           Error *error) {
    const Names *teams = &reader->level->teams;
    const char *name = NULL;
    team_style->has_own_color |= json_object_get(object, "color") != NULL;
    if (!json_read_string(object, "team", &name, error))
        return false;
    if (!name)
        return true;
    uint32_t index = names_find(teams, name);
    if (index != NO_NAME || string_equal_nocase(name, "none")) {
        team_style->team = index == NO_NAME ? NO_TEAM : index + 1;
        return true;
    }
    Suggestion suggestion = {.typed = name};
    names_offer(teams, &suggestion);
    suggestion_offer(&suggestion, "none");
    suggestion_report(&suggestion, "team", error);
    error_append(error, " (teams are declared under \"teams\")");
    return FAIL_AT(error, "team: ");
}

void scene_apply_team_colors(const SceneReader *reader, TeamStyle team_style, Paint *paint) {
    if (team_style.team == NO_TEAM)
        return;
    Paint team_paint = reader->level->team_paints.items[team_style.team - 1];
    paint->color = team_style.has_own_color ? paint->color : team_paint.color;
    paint->outline = paint->outline.a ? paint->outline : team_paint.outline;
}
