#include "replay/run/inputs.h"

#include "files/scene_file.h"
#include "files/text_file.h"
#include "model/model_file.h"
#include "model/path.h"
#include "replay/script/script.h"

#include <string.h>

bool inputs_add_script(Inputs *inputs, const char *path, Error *error) {
    return !path_is_file(path) || ARRAY_PUSH(&inputs->unread_scripts, path) || fail_memory(error);
}

static bool add_scene(Inputs *inputs, const Script *script, const char *name, Error *error) {
    char *source = scene_source(script->path, name, script->rules);
    bool added =
        (source || fail_memory(error)) && names_intern(&inputs->scenes, source, NULL, error);
    free(source);
    return added;
}

static bool add_reference(Inputs *inputs, const Script *script, const char *name, Error *error) {
    char *path = path_beside(script->path, name), *canonical = path ? path_canonical(path) : NULL;
    size_t count = inputs->readers.count;
    uint32_t index = 0;
    bool added =
        ((canonical && ARRAY_RESERVE(&inputs->readers, count + 1)) || fail_memory(error)) &&
        names_intern(&inputs->references, canonical, &index, error);
    if (added && index == count)
        added = ARRAY_PUSH(&inputs->readers, (Reference){script->path, script->line, false});
    if (added && index < count) {
        Reference *first = &inputs->readers.items[index];
        first->is_shared |= first->script != script->path || first->line != script->line;
    }
    free(path);
    free(canonical);
    return added;
}

bool inputs_add_text(Inputs *inputs, const char *path, const char *text, Error *error) {
    Script script = script_start(path, text);
    bool added = true;
    while (added && *script.cursor) {
        Command command;
        if (!script_next(&script, &command, error))
            added = !error->out_of_memory;
        else if (command.type == COMMAND_SCENE)
            added = add_scene(inputs, &script, command.name, error);
        else if (command.type == COMMAND_EXPECT && command.fact == FACT_FRAME)
            added = add_reference(inputs, &script, command.name, error);
    }
    added = added &&
            (script.has_scene || script.games || add_scene(inputs, &script, DEFAULT_SCENE, error));
    script_free(&script);
    return added;
}

static bool read_scripts(Inputs *inputs, Error *error) {
    for (size_t i = 0; i < inputs->unread_scripts.count; i++) {
        const char *path = inputs->unread_scripts.items[i];
        Text text = {0};
        bool ok = text_file_read(path, &text, error)
                      ? inputs_add_text(inputs, path, text_string(&text), error)
                      : !error->out_of_memory;
        text_free(&text);
        if (!ok)
            return false;
    }
    inputs->unread_scripts.count = 0;
    return true;
}

bool inputs_find_reference(Inputs *inputs, const char *canonical, Reference *reader, Error *error) {
    if (!read_scripts(inputs, error))
        return false;
    uint32_t index = names_find(&inputs->references, canonical);
    *reader = index == NO_NAME ? (Reference){0} : inputs->readers.items[index];
    return true;
}

// Returns whether the scene loaded. Either way, `assets` has the files that it got to.
static bool try_loading(const char *source, Assets *assets, Error *error) {
    Level level;
    bool loaded =
        level_load(&level, source, &(PreviewOptions){.clips = PREVIEW_NO_CLIPS}, assets, error);
    if (loaded)
        level_free(&level);
    return loaded;
}

static bool add_named_file(Inputs *inputs, const char *scene, const char *name, Assets *assets,
                           Error *error) {
    char *path = path_beside(scene, name), *canonical = path ? path_canonical(path) : NULL;
    bool ok = canonical || fail_memory(error);
    if (ok && path_is_file(path))
        ok = names_intern(&inputs->scene_files, canonical, NULL, error) &&
             (!model_has_known_extension(path) || try_loading(path, assets, error) ||
              !error->out_of_memory);
    free(path);
    free(canonical);
    return ok;
}

// A scene with a mistake stops loading before it reaches its later files, which must be safe too.
// So every string in it that names a file counts, and so do the textures of those that are models.
static bool survey_broken_scene(Inputs *inputs, const char *scene, Assets *assets, Error *error) {
    Text text = {0};
    bool ok = true, is_read = text_file_read(scene, &text, error);
    for (char *open = is_read ? text.bytes : NULL; ok && open && (open = strchr(open, '"'));) {
        char *close = strpbrk(open + 1, "\"\n");
        if (close)
            *close++ = '\0';
        ok = add_named_file(inputs, scene, open + 1, assets, error);
        open = close;
    }
    text_free(&text);
    return ok && (is_read || !error->out_of_memory);
}

// Loads each new scene to learn its files. A separate asset cache is used, so that a model's
// warnings still appear when its script runs.
static bool survey_scenes(Inputs *inputs, const char *loaded_scene, Error *error) {
    Assets assets = {0};
    bool ok = true;
    size_t next = inputs->scenes_surveyed;
    for (; ok && next < inputs->scenes.starts.count; next++) {
        const char *source = names_get(&inputs->scenes, (uint32_t)next);
        if ((!loaded_scene || strcmp(source, loaded_scene) != 0) &&
            !try_loading(source, &assets, error))
            ok = !error->out_of_memory && survey_broken_scene(inputs, source, &assets, error);
    }
    ok = ok && assets_list_files(&assets, &inputs->scene_files, error);
    if (ok)
        inputs->scenes_surveyed = next;
    assets_forget(&assets);
    return ok;
}

bool inputs_find_scene_file(Inputs *inputs, const char *canonical, const Assets *loaded,
                            const char *loaded_scene, bool *is_read, Error *error) {
    if (!read_scripts(inputs, error) || !assets_list_files(loaded, &inputs->scene_files, error) ||
        !survey_scenes(inputs, loaded_scene, error))
        return false;
    *is_read = names_find(&inputs->scene_files, canonical) != NO_NAME;
    return true;
}

void inputs_free(Inputs *inputs) {
    ARRAY_FREE(&inputs->unread_scripts);
    names_free(&inputs->references);
    ARRAY_FREE(&inputs->readers);
    names_free(&inputs->scenes);
    names_free(&inputs->scene_files);
}
