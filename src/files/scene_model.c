// How a kind takes its model.
#include "files/scene_reader.h"

#include <float.h>
#include <string.h>

bool scene_read_turn_and_scale(const json_t *object, Transform *transform, Error *error) {
    Vec3 rotation = {0, 0, 0}, scale = {1, 1, 1};
    if (json_array_size(json_object_get(object, "rotation")) == 4)
        return FAIL_INPUT(error, "rotation: must have 3 numbers, not 4: they are degrees about X, "
                                 "Y and Z, and not a quaternion");
    if (!json_read_one_or_three(object, "rotation", (Vec3){0, 1, 0}, &rotation, error) ||
        !json_read_one_or_three(object, "scale", scale, &scale, error))
        return false;
    if (lesser(fabs(scale.x), lesser(fabs(scale.y), fabs(scale.z))) < FLT_MIN)
        return FAIL_INPUT(error, "scale: cannot be zero");
    *transform = transform_compose((Vec3){0, 0, 0}, rotation, scale);
    return true;
}

static Mesh *fit_cube(const SceneReader *reader, const json_t *kind, const Fit *fit, Error *error) {
    // The plain cube has quicker ways to be picked and drawn.
    if (!json_object_get(kind, "scale") && !json_object_get(kind, "rotation") &&
        !json_object_get(kind, "offset"))
        return mesh_retain(reader->cube);
    Mesh *mesh = mesh_baked(reader->cube, NULL, &fit->root);
    if (!mesh)
        fail_memory(error);
    return mesh;
}

static Mesh *fit_model(SceneReader *reader, const char *path, Fit *fit, Error *error) {
    Figure figure;
    if (assets_figure(reader->assets, path, fit, &figure, error))
        return mesh_retain(figure.still);
    error_prepend(error, "mesh: ");
    return NULL;
}

Mesh *scene_read_mesh(SceneReader *reader, const json_t *kind, Error *error) {
    Fit fit = {0};
    Vec3 offset = {0, 0, 0};
    if (!scene_read_turn_and_scale(kind, &fit.root, error) ||
        !json_read_vec3(kind, "offset", &offset, error))
        return NULL;
    transform_set_position(&fit.root, offset);
    const json_t *named = json_object_get(kind, "mesh");
    if (!named || (json_is_string(named) && strcmp(json_string_value(named), "cube") == 0))
        return fit_cube(reader, kind, &fit, error);
    char *path = NULL;
    Mesh *mesh = scene_read_path(reader, kind, "mesh", &path, error)
                     ? fit_model(reader, path, &fit, error)
                     : NULL;
    free(path);
    return mesh;
}
