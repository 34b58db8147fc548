#include "files/scene_reader.h"

#include "core/base/utf8.h"
#include "model/path.h"

bool scene_check_name(const char *name, Error *error) {
    if (!name[0])
        return FAIL_INPUT(error, "a name cannot be empty");
    return utf8_is_printable(name) ||
           FAIL_INPUT(error, "a name cannot hold a line break, a tab or another control character");
}

bool scene_read_path(const SceneReader *reader, const json_t *object, const char *key, char **path,
                     Error *error) {
    const char *named = NULL;
    if (!json_read_string(object, key, &named, error))
        return false;
    if (named && !utf8_is_printable(named))
        return FAIL_INPUT(error,
                          "%s: '%s' holds a control character; in JSON, a backslash is "
                          "written twice",
                          key, named);
    return !named || (*path = path_beside(reader->path, named)) || fail_memory(error);
}

bool scene_add_textured(SceneReader *reader, Mesh *mesh, const char *texture_path, uint32_t *index,
                        Error *error) {
    Image *texture = texture_path ? assets_texture(reader->assets, texture_path, error) : NULL;
    if (texture_path && !texture)
        return FAIL_AT(error, "texture: ");
    Mesh *textured = texture ? mesh_with_texture(mesh, texture) : mesh_retain(mesh);
    bool added = textured && scene_add_mesh(&reader->level->scene, textured, index);
    mesh_release(textured);
    return added || fail_memory(error);
}
