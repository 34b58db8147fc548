// The keys that name clips.
#include "files/scene_reader.h"

#include "anim/clip_names.h"

bool scene_read_clip(const json_t *object, const char *key, const Skeleton *skeleton,
                     uint32_t *clip, Error *error) {
    const json_t *value = json_object_get(object, key);
    Line number = line_format("%.10g", json_number_value(value));
    const char *name = json_is_number(value) ? number.text : NULL;
    *clip = NO_CLIP;
    if (!name && !json_read_string(object, key, &name, error))
        return false;
    return !name || clip_find(skeleton, name, clip, error) || FAIL_AT(error, "%s: ", key);
}

bool scene_read_role(SceneReader *reader, json_t *clips, const Figure *figure,
                     const char *texture_path, uint32_t still_mesh, Error *error) {
    static const char *const keys[] = {"idle", "walk", NULL};
    Role role = {.skeleton = figure->skeleton, .still_mesh = still_mesh};
    if (clips && !json_is_object(clips))
        return json_fail_type(clips, "an object, as {\"idle\": NAME, \"walk\": NAME}", error) ||
               FAIL_AT(error, "clips: ");
    if (!json_check_keys(clips, keys, error) ||
        !scene_read_clip(clips, "idle", role.skeleton, &role.idle, error) ||
        !scene_read_clip(clips, "walk", role.skeleton, &role.walk, error))
        return FAIL_AT(error, "clips.");
    if (!role.skeleton || !role.skeleton->clips.count)
        return true;
    Level *level = reader->level;
    return (!figure->rigged ||
            scene_add_textured(reader, figure->rigged, texture_path, &role.rigged_mesh, error)) &&
           (animator_add_role(&level->animator, &level->scene, (uint32_t)reader->kinds.count, role,
                              figure->rig) ||
            fail_memory(error));
}
