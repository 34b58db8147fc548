#include "files/scene_file.h"

#include "files/folders.h"
#include "files/json_text.h"
#include "files/scene_reader.h"
#include "files/text_file.h"
#include "model/file_bytes.h"
#include "model/model_file.h"
#include "model/path.h"

#include <string.h>

static const char *const BUNDLED[] = {"yard", "tutorial", "army", "skirmish", NULL};

bool scene_is_bundled(const char *name) {
    for (size_t i = 0; BUNDLED[i]; i++)
        if (strcmp(name, BUNDLED[i]) == 0)
            return true;
    return false;
}

// A game's executable may well be called `skirmish` too, so the file must begin as JSON does. The
// bytes that are skipped are white space, byte-order marks and the zeros of UTF-16.
static bool looks_like_scene(const char *path) {
    static const char skipped[] = " \t\r\n\xEF\xBB\xBF\xFF\xFE";
    char start[256];
    size_t length = path_is_file(path) ? file_read_start(path, start, sizeof start) : 0, at = 0;
    while (at < length && memchr(skipped, start[at], sizeof skipped))
        at++;
    return at < length && start[at] == '{';
}

char *scene_source(const char *script, const char *name, const ScriptRules *rules) {
    if (!scene_is_bundled(name))
        return path_beside(script, name);
    if (rules->own_file_beats_skirmish && strcmp(name, "skirmish") == 0) {
        char *own = path_beside(script, "./skirmish");
        if (!own || looks_like_scene(own))
            return own;
        free(own);
    }
    return strdup(name);
}

const char *scene_source_of_argument(const char *name) {
    return strcmp(name, "skirmish") == 0 && looks_like_scene(name) ? "./skirmish" : name;
}

// The version is read first, because a later one may have keys that would be reported as unknown.
static bool read_version(SceneReader *reader, const json_t *root, Error *error) {
    int version = UNSTATED_VERSION;
    if (!json_read_int(root, "version", 1, INT32_MAX, &version, error))
        return false;
    reader->rules = scene_rules_of_version(version, error);
    return reader->rules || FAIL_AT(error, "version: ");
}

// Appends a JSON value in the form that a script's `set` takes.
static bool add_words(Text *words, const json_t *value, Error *error) {
    if (json_is_string(value))
        text_printf(words, " %s", json_string_value(value));
    else if (json_is_number(value))
        number_add_exact(words, json_number_value(value));
    else if (json_is_boolean(value))
        text_add(words, json_is_true(value) ? " on" : " off");
    else
        return json_fail_type(value, "text, a number, true or false", error);
    return !words->failed || fail_memory(error);
}

// Detects a setting written as "outline": {"style": ...}, and gives the dotted key that was meant.
static bool nested_setting(const char *group, json_t *json, Line *dotted) {
    for (void *at = json_object_iter(json); at; at = json_object_iter_next(json, at)) {
        *dotted = line_format("%s.%s", group, json_object_iter_key(at));
        if (setting_exists(dotted->text))
            return true;
    }
    return false;
}

// Catches a setting at the top level, which would otherwise get a misleading "did you mean".
static bool check_no_settings(json_t *root, Error *error) {
    for (void *at = json_object_iter(root); at; at = json_object_iter_next(root, at)) {
        const char *key = json_object_iter_key(at);
        Line dotted;
        bool inner = nested_setting(key, json_object_iter_value(at), &dotted);
        if (inner || setting_exists(key))
            return FAIL_INPUT(error, "%s: it is a setting; write it as \"settings\": {\"%s\": ...}",
                              inner ? dotted.text : key, inner ? dotted.text : key);
    }
    return true;
}

static bool read_setting(Level *level, const char *key, json_t *value, Error *error) {
    Line dotted;
    if (nested_setting(key, value, &dotted))
        return FAIL_INPUT(error, "%s: settings do not nest; write the dotted key, \"%s\"", key,
                          dotted.text);
    if (json_is_object(value) && !setting_exists(key))
        return setting_list_add(&level->settings, key, "", error) ||
               FAIL_AT(error, "%.200s: ", key);
    Text words = {0};
    bool read = json_is_array(value) || add_words(&words, value, error);
    for (size_t i = 0; read && i < json_array_size(value); i++)
        read = add_words(&words, json_array_get(value, i), error);
    read =
        read && setting_list_add(&level->settings, key, words.length ? words.bytes + 1 : "", error);
    // A bad value's message begins with its key already.
    if (!read && !(string_starts_with(error->message, key) && error->message[strlen(key)] == ':'))
        error_prepend(error, "%.200s: ", key);
    text_free(&words);
    return read;
}

static bool read_settings(Level *level, json_t *settings, Error *error) {
    if (settings && !json_is_object(settings))
        return json_fail_type(settings, "an object", error) || FAIL_AT(error, "settings: ");
    for (void *at = json_object_iter(settings); at; at = json_object_iter_next(settings, at))
        if (!read_setting(level, json_object_iter_key(at), json_object_iter_value(at), error))
            return FAIL_AT(error, "settings.");
    return true;
}

static bool read_camera(Level *level, json_t *json, Error *error) {
    static const char *const keys[] = {"position", "target", "fov", NULL};
    if (json && !json_is_object(json))
        return json_fail_type(json, "an object", error) || FAIL_AT(error, "camera: ");
    double fov = CAMERA_DEFAULT_FOV;
    if (!json_check_keys(json, keys, error) || !json_read_number(json, "fov", 1, 170, &fov, error))
        return FAIL_AT(error, "camera.");
    Vec3 position =
             camera_framing(&level->unit_bounds, fov, 1, radians(CAMERA_DEFAULT_TILT)).position,
         target = bounds_center(&level->unit_bounds);
    if (!json_read_vec3(json, "position", &position, error) ||
        !json_read_vec3(json, "target", &target, error))
        return FAIL_AT(error, "camera.");
    level->frames_units = !json_object_get(json, "position") && !json_object_get(json, "target");
    level->camera = camera_looking_at(position, target, fov);
    return vec3_length(vec3_sub(position, target)) > 0 ||
           FAIL_INPUT(error, "camera.target: it is the same point as the position");
}

static bool read_scene(SceneReader *reader, json_t *root, Error *error) {
    static const char *const keys[] = {"version",  "settings", "camera",  "floor", "kinds",
                                       "entities", "teams",    "$schema", NULL};
    if (!json_is_object(root))
        return json_fail_type(root, "an object", error) || FAIL_AT(error, "a scene ");
    return read_version(reader, root, error) && check_no_settings(root, error) &&
           json_check_keys(root, keys, error) &&
           read_settings(reader->level, json_object_get(root, "settings"), error) &&
           scene_read_teams(reader, json_object_get(root, "teams"), error) &&
           scene_read_kinds(reader, json_object_get(root, "kinds"), error) &&
           scene_read_entities(reader, json_object_get(root, "entities"), error) &&
           scene_read_floor(reader, json_object_get(root, "floor"), error) &&
           read_camera(reader->level, json_object_get(root, "camera"), error);
}

// Prepends FILE:LINE, finding the line from the JSON path that begins the message. Returns false.
static bool fail_in_file(const char *path, const char *text, Error *error) {
    if (error->out_of_memory)
        return FAIL_AT(error, "%s: ", path);
    JsonWalk place = json_text_follow(text, error->message);
    if (json_text_has_decimal_comma(place.value) && !strstr(error->message, DECIMAL_COMMA_HINT))
        error_append(error, "; " DECIMAL_COMMA_HINT);
    return FAIL_AT(error, "%s:%zu: ", path, json_text_line(text, place.start));
}

bool level_parse(Level *level, const char *path, const Text *text, Assets *assets, Error *error) {
    *level = level_empty();
    if (!scene_count_entities(text_string(text), error))
        return fail_in_file(path, text_string(text), error);
    json_t *root = json_parse(path, text, error);
    if (!root)
        return false;
    SceneReader reader = {
        .level = level, .path = path, .assets = assets, .cube = mesh_create_cube()};
    bool read = (reader.cube || fail_memory(error)) && read_scene(&reader, root, error);
    if (read)
        scene_check_hills(&reader);
    mesh_release(reader.cube);
    ARRAY_FREE(&reader.kinds);
    ARRAY_FREE(&reader.team_styles);
    ARRAY_FREE(&reader.standing);
    json_decref(root);
    if (!read)
        level_free(level);
    return read || fail_in_file(path, text_string(text), error);
}

static bool load_file(Level *level, const char *path, Assets *assets, Error *error) {
    Text text = {0};
    listener_progress(&assets->listener, path, -1);
    bool loaded =
        text_file_read(path, &text, error) && level_parse(level, path, &text, assets, error);
    text_free(&text);
    return loaded;
}

bool level_load(Level *level, const char *source, const PreviewOptions *preview, Assets *assets,
                Error *error) {
    *level = level_empty();
    if (model_has_known_extension(source))
        return model_preview_make(level, source, preview, assets, error);
    const char *name = path_file_name(source);
    if (!scene_is_bundled(source) && !strchr(name, '.') && !path_is_file(source) &&
        !path_is_folder(source)) {
        word_report_unknown(name, BUNDLED, "scene", error);
        return FAIL_AT(error, "%s: no such file, and an ", source);
    }
    if (!scene_is_bundled(source))
        return load_file(level, source, assets, error);
    char *file = string_printf("scenes/%s.json", source);
    char *path = file || fail_memory(error) ? path_bundled(file, error) : NULL;
    bool loaded = path && load_file(level, path, assets, error);
    free(file);
    free(path);
    return loaded;
}
