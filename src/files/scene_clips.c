// Reads a scene's animation keys: a kind's "clips" and an entity's "clip".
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

bool scene_read_kind_animation(SceneReader *reader, json_t *clips, const FittedModel *fitted_model,
                               const char *texture_path, uint32_t still_mesh, Error *error) {
    static const char *const keys[] = {"idle", "walk", NULL};
    KindAnimation kind_animation = {.skeleton = fitted_model->skeleton, .still_mesh = still_mesh};
    if (clips && !json_is_object(clips))
        return json_fail_type(clips, "an object, as {\"idle\": NAME, \"walk\": NAME}", error) ||
               FAIL_AT(error, "clips: ");
    if (!json_check_keys(clips, keys, error) ||
        !scene_read_clip(clips, "idle", kind_animation.skeleton, &kind_animation.idle, error) ||
        !scene_read_clip(clips, "walk", kind_animation.skeleton, &kind_animation.walk, error))
        return FAIL_AT(error, "clips.");
    if (!kind_animation.skeleton || !kind_animation.skeleton->clips.count)
        return true;
    Level *level = reader->level;
    return (!fitted_model->rigged || scene_add_textured(reader, fitted_model->rigged, texture_path,
                                                        &kind_animation.rigged_mesh, error)) &&
           (animator_add_kind(&level->animator, &level->scene, (uint32_t)reader->kinds.count,
                              kind_animation, fitted_model->rig) ||
            fail_memory(error));
}
