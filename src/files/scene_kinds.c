// Reads a scene's "kinds": the templates that entities are made from.
#include "files/scene_reader.h"

#include "core/base/limit.h"
#include "files/folders.h"
#include "text/suggest.h"

#include <string.h>

#define CRATE_KIND "crate"

bool scene_read_traits(const json_t *object, EntityOptions *options, Error *error) {
    const int most = (int)LIMIT_MAGNITUDE;
    double speed = options->speed;
    bool read = json_read_color(object, "color", &options->paint.color, error) &&
                json_read_color(object, "outline", &options->paint.outline, error) &&
                json_read_switch(object, "selectable", &options->selectable, error) &&
                json_read_int(object, "priority", -most, most, &options->priority, error) &&
                json_read_number(object, "speed", 0, LIMIT_MAGNITUDE, &speed, error);
    options->speed = read ? (float)speed : 0;
    return read;
}

static bool add_kind(SceneReader *reader, const char *name, EntityOptions *kind,
                     TeamStyle team_style, Error *error) {
    kind->kind = (uint32_t)reader->kinds.count;
    return names_add(&reader->level->kinds, name, error) &&
           ((ARRAY_PUSH(&reader->kinds, *kind) && ARRAY_PUSH(&reader->team_styles, team_style)) ||
            fail_memory(error));
}

static bool read_kind(SceneReader *reader, json_t *json, EntityOptions *kind, Error *error) {
    static const char *const keys[] = {"mesh",     "texture", "color", "outline",    "selectable",
                                       "priority", "speed",   "scale", "rotation",   "offset",
                                       "hide",     "clips",   "team",  "animations", NULL};
    if (!json_check_keys(json, keys, error) || !scene_read_traits(json, kind, error))
        return false;
    FittedModel fitted_model;
    char *texture = NULL;
    bool read = scene_read_fitted_model(reader, json, &fitted_model, error) &&
                scene_read_path(reader, json, "texture", &texture, error) &&
                scene_add_textured(reader, fitted_model.still, texture, &kind->mesh, error) &&
                scene_read_kind_animation(reader, json_object_get(json, "clips"), &fitted_model,
                                          texture, kind->mesh, error);
    free(texture);
    fitted_model_release(&fitted_model);
    return read;
}

bool scene_read_kinds(SceneReader *reader, json_t *kinds, Error *error) {
    if (kinds && !json_is_object(kinds))
        return json_fail_type(kinds, "an object", error) || FAIL_AT(error, "kinds: ");
    for (void *at = json_object_iter(kinds); at; at = json_object_iter_next(kinds, at)) {
        const char *name = json_object_iter_key(at);
        json_t *json = json_object_iter_value(at);
        EntityOptions kind = entity_options_default();
        if (!scene_check_name(name, error) ||
            !(json_is_object(json) || json_fail_type(json, "an object", error)))
            return FAIL_AT(error, "kinds.%.200s: ", name);
        TeamStyle team_style = {0};
        if (!read_kind(reader, json, &kind, error) ||
            !scene_read_team_style(reader, json, &team_style, error) ||
            !add_kind(reader, name, &kind, team_style, error))
            return FAIL_AT(error, "kinds.%.200s.", name);
    }
    return true;
}

static bool add_crate(SceneReader *reader, EntityOptions *kind, Error *error) {
    *kind = entity_options_default();
    char *texture = path_bundled("textures/crate.png", error);
    bool added = texture && scene_add_textured(reader, reader->cube, texture, &kind->mesh, error) &&
                 add_kind(reader, CRATE_KIND, kind, (TeamStyle){0}, error);
    free(texture);
    return added;
}

bool scene_find_kind(SceneReader *reader, const char *name, EntityOptions *kind, Error *error) {
    const Names *names = &reader->level->kinds;
    name = name ? name : CRATE_KIND;
    uint32_t index = names_find(names, name);
    if (index != NO_NAME) {
        *kind = reader->kinds.items[index];
        return true;
    }
    if (strcmp(name, CRATE_KIND) == 0)
        return add_crate(reader, kind, error);
    Suggestion suggestion = {.typed = name};
    names_offer(names, &suggestion);
    suggestion_offer(&suggestion, CRATE_KIND);
    suggestion_report(&suggestion, "kind", error);
    error_append(error, " (kinds are declared under \"kinds\")");
    return false;
}
