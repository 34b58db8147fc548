// Reads a kind's "animations": clips that it takes from other files, or cuts from its model's own.
#include "files/scene_reader.h"

#include "anim/clip_names.h"
#include "core/base/limit.h"
#include "input/event.h"
#include "model/clips/clip_import.h"

static bool read_file(const SceneReader *reader, const json_t *json, const Model **file,
                      Error *error) {
    char *path = NULL;
    bool read =
        scene_read_path(reader, json, "file", &path, error) &&
        (!path || (*file = assets_model(reader->assets, path, error)) || FAIL_AT(error, "file: "));
    free(path);
    return read;
}

static bool read_source_clip(const json_t *json, const Skeleton *skeleton, uint32_t *clip,
                             Error *error) {
    if (!skeleton->clips.count && json_object_get(json, "file"))
        return FAIL_INPUT(error, "file: it has no clips");
    if (!skeleton->clips.count)
        return FAIL_INPUT(error, "file: is needed, since the model has no clips of its own");
    if (json_object_get(json, "clip"))
        return scene_read_clip(json, "clip", skeleton, clip, error);
    *clip = clip_only_one(skeleton);
    if (*clip != NO_CLIP)
        return clip_check_playable(skeleton, *clip, error) || FAIL_AT(error, "clip: ");
    error_set(error, STATUS_BAD_INPUT, "clip: is needed, since there are several: ");
    clip_list_names(skeleton, error);
    return false;
}

// On entry `to` is the clip's length, which is rounded to a tick.
static bool read_part(const json_t *json, ClipImport *import, Error *error) {
    double length = import->to;
    if (!json_read_number(json, "from", 0, LIMIT_MAGNITUDE, &import->from, error) ||
        !json_read_number(json, "to", 0, LIMIT_MAGNITUDE, &import->to, error))
        return false;
    bool starts_late = import->from >= length;
    if (starts_late || import->to > length + 1.0 / TICKS_PER_SECOND)
        return FAIL_INPUT(error, "%s: the clip ends at %.6g; these are seconds, not frames",
                          starts_late ? "from" : "to", length);
    return import->to > import->from || FAIL_INPUT(error, "to: must be later than \"from\"");
}

static bool read_animation(const SceneReader *reader, json_t *json, const char *name,
                           const Model *model, ClipImport *import, Error *error) {
    static const char *const keys[] = {"file", "clip", "from", "to", "in_place", NULL};
    const Model *file = model;
    uint32_t clip = 0;
    if (!json_check_keys(json, keys, error) || !read_file(reader, json, &file, error) ||
        !read_source_clip(json, file->skeleton, &clip, error))
        return false;
    *import = clip_import_whole(name, file, clip);
    return read_part(json, import, error) &&
           json_read_switch(json, "in_place", &import->is_in_place, error);
}

static bool add_animation(const SceneReader *reader, const char *name, json_t *json,
                          const Model *model, const Fit *fit, Error *error) {
    ClipImport import;
    Line warning;
    if (!scene_check_name(name, error) ||
        !(json_is_object(json) || json_fail_type(json, "an object, as {\"file\": PATH}", error)))
        return FAIL_AT(error, ": ");
    if (!read_animation(reader, json, name, model, &import, error))
        return FAIL_AT(error, ".");
    if (!clip_import(fit->skeleton, model, &fit->root, &import, &warning, error))
        return FAIL_AT(error, ": ");
    if (warning.text[0])
        listener_warning(&reader->assets->listener,
                         line_format("warning: %.600s: animation '%.200s': %.600s", reader->path,
                                     name, warning.text)
                             .text);
    return true;
}

bool scene_read_animations(const SceneReader *reader, json_t *animations, const Model *model,
                           Fit *fit, Error *error) {
    if (!animations)
        return true;
    if (!json_is_object(animations))
        return json_fail_type(animations, "an object, as {NAME: {\"file\": PATH}}", error) ||
               FAIL_AT(error, "animations: ");
    if (!(fit->skeleton = skeleton_copy(model->skeleton)))
        return fail_memory(error);
    for (void *at = json_object_iter(animations); at; at = json_object_iter_next(animations, at))
        if (!add_animation(reader, json_object_iter_key(at), json_object_iter_value(at), model, fit,
                           error))
            return FAIL_AT(error, "animations.%.200s", json_object_iter_key(at));
    return true;
}
