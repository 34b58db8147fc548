// Reads a kind's "mesh", and applies its "scale", "rotation", "offset" and "hide".
#include "files/scene_reader.h"

#include "text/suggest.h"

#include <float.h>
#include <string.h>

bool scene_read_rotation_and_scale(const json_t *object, Transform *transform, Error *error) {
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
    const json_t *hide = json_object_get(kind, "hide");
    if (hide && (!json_is_array(hide) || json_array_size(hide))) {
        error_set(error, STATUS_BAD_INPUT, "hide: a cube has no nodes; name a model as \"mesh\"");
        return NULL;
    }
    if (json_object_get(kind, "animations")) {
        error_set(error, STATUS_BAD_INPUT,
                  "animations: a cube has no nodes; name a model as \"mesh\"");
        return NULL;
    }
    // The untransformed cube is shared, because it has fast paths for picking and drawing.
    if (!json_object_get(kind, "scale") && !json_object_get(kind, "rotation") &&
        !json_object_get(kind, "offset"))
        return mesh_retain(reader->cube);
    Mesh *mesh = mesh_baked(reader->cube, NULL, &fit->root);
    if (!mesh)
        fail_memory(error);
    return mesh;
}

// Nodes with a mesh are listed first, since a long list is cut short.
static void report_no_match(const Model *model, const char *pattern, Error *error) {
    const Skeleton *skeleton = model->skeleton;
    NameList list = {.error = error, .rest = "picket check lists them all"};
    error_set(error, STATUS_BAD_INPUT, "'%.200s' matches no node; the model has ", pattern);
    for (int has_mesh = 1; has_mesh >= 0; has_mesh--)
        for (size_t i = 0; i < skeleton->nodes.count; i++)
            if ((model->contents.items[i].primitives.count > 0) == has_mesh)
                name_list_add(&list, skeleton_name(skeleton, skeleton->nodes.items[i].name));
    name_list_end(&list);
}

static bool hide_matches(const Model *model, const json_t *pattern, bool *hidden, Error *error) {
    if (!json_is_string(pattern))
        return json_fail_type(pattern, "a node's name", error);
    const Skeleton *skeleton = model->skeleton;
    bool matched = false;
    for (size_t i = 0; i < skeleton->nodes.count; i++) {
        const char *name = skeleton_name(skeleton, skeleton->nodes.items[i].name);
        if (name[0] && string_matches(name, json_string_value(pattern)))
            hidden[i] = matched = true;
    }
    if (!matched)
        report_no_match(model, json_string_value(pattern), error);
    return matched;
}

// Marks the nodes that match "hide", which is one pattern or a list of them.
static bool read_hidden(const Model *model, const json_t *hide, bool *hidden, Error *error) {
    if (hide && !json_is_array(hide))
        return hide_matches(model, hide, hidden, error) || FAIL_AT(error, "hide: ");
    for (size_t i = 0; i < json_array_size(hide); i++)
        if (!hide_matches(model, json_array_get(hide, i), hidden, error))
            return FAIL_AT(error, "hide[%zu]: ", i);
    return true;
}

static bool fit_model(SceneReader *reader, const json_t *kind, const char *path, Fit fit,
                      FittedModel *kept, Error *error) {
    const Model *model = assets_model(reader->assets, path, error);
    if (!model)
        return FAIL_AT(error, "mesh: ");
    bool *hidden = calloc(model->contents.count + 1, sizeof *hidden);
    FittedModel fitted_model;
    fit.hidden = hidden;
    double unit = model->facts.metres_per_unit;
    if (reader->rules->models_are_in_metres && unit > 0) {
        Transform to_metres =
            transform_compose((Vec3){0, 0, 0}, (Vec3){0, 0, 0}, (Vec3){unit, unit, unit});
        fit.root = transform_product(&fit.root, &to_metres);
    }
    bool made =
        (hidden || fail_memory(error)) &&
        read_hidden(model, json_object_get(kind, "hide"), hidden, error) &&
        scene_read_animations(reader, json_object_get(kind, "animations"), model, &fit, error) &&
        (assets_fitted_model(reader->assets, path, &fit, &fitted_model, error) ||
         FAIL_AT(error, "mesh: "));
    free(hidden);
    skeleton_release(fit.skeleton);
    if (made)
        *kept = fitted_model_retain(&fitted_model);
    return made;
}

bool scene_read_fitted_model(SceneReader *reader, const json_t *kind, FittedModel *fitted_model,
                             Error *error) {
    *fitted_model = (FittedModel){0};
    Fit fit = {0};
    Vec3 offset = {0, 0, 0};
    if (!scene_read_rotation_and_scale(kind, &fit.root, error) ||
        !json_read_vec3(kind, "offset", &offset, error))
        return false;
    transform_set_position(&fit.root, offset);
    const json_t *named = json_object_get(kind, "mesh");
    if (!named || (json_is_string(named) && strcmp(json_string_value(named), "cube") == 0))
        return (fitted_model->still = fit_cube(reader, kind, &fit, error)) != NULL;
    char *path = NULL;
    bool read = scene_read_path(reader, kind, "mesh", &path, error) &&
                fit_model(reader, kind, path, fit, fitted_model, error);
    free(path);
    return read;
}
