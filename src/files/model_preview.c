#include "files/model_preview.h"

#include "core/base/limit.h"
#include "files/preview_clips.h"
#include "files/scene_reader.h"
#include "model/path.h"

// Adds two rows of copies at various headings, scaled to one size whatever the file's own scale.
static bool add_showcase(Level *level, const char *name, Mesh *mesh, Error *error) {
    static const struct {
        double x, z, turn;
    } places[] = {
        {-2.7, 1.4, -25}, {0, 1.4, 20}, {2.7, 1.4, 65}, {-2.1, -1.6, 200}, {0.9, -1.6, 110}};
    const double side = 2;
    Vec3 size = bounds_size(&mesh->bounds), base = bounds_center(&mesh->bounds);
    base.y = mesh->bounds.low[1];
    double scale = side / greater(greater(size.x, size.y), greater(size.z, side / LIMIT_MAGNITUDE));
    EntityOptions options = entity_options_default();
    bool added = (scene_add_mesh(&level->scene, mesh, &options.mesh) || fail_memory(error)) &&
                 names_add(&level->kinds, name, error);
    for (size_t i = 0; added && i < COUNT_OF(places); i++) {
        options.transform = transform_compose((Vec3){0, 0, 0}, (Vec3){0, places[i].turn, 0},
                                              (Vec3){scale, scale, scale});
        transform_set_position(&options.transform,
                               vec3_sub((Vec3){places[i].x, 0, places[i].z},
                                        transform_point(&options.transform, base)));
        char *own = string_printf("%s-%zu", name, i);
        added = (own || fail_memory(error)) && level_add(level, own, &options, error);
        free(own);
    }
    return added;
}

static bool add_clips(Level *level, const FittedModel *fitted_model, ClipGuess guess) {
    Scene *scene = &level->scene;
    KindAnimation kind_animation = {.skeleton = fitted_model->skeleton,
                                    .still_mesh = scene->entities[0].mesh};
    if (!kind_animation.skeleton->clips.count)
        return true;
    kind_animation.idle = guess.idle;
    kind_animation.walk = guess.walk;
    bool added = (!fitted_model->rigged ||
                  scene_add_mesh(scene, fitted_model->rigged, &kind_animation.rigged_mesh)) &&
                 animator_add_kind(&level->animator, scene, 0, kind_animation, fitted_model->rig);
    for (Slot slot = 0; added && slot < scene->count; slot++)
        added = animator_add_entity(level->animator, scene, slot, NO_CLIP, STAGGERED_PHASE);
    return added;
}

int model_front_turn(ModelFront front) {
    static const int turns[FRONT_COUNT] = {0, -90, 180, 90};
    return turns[front];
}

static Transform stand_and_face(const Model *model, ModelAxes axes) {
    static const Transform z_to_y = {{{1, 0, 0, 0}, {0, 0, 1, 0}, {0, -1, 0, 0}}};
    bool is_z_up = axes.up == UP_AUTO ? model->facts.is_likely_z_up : axes.up == UP_Z;
    Transform upright = is_z_up ? z_to_y : TRANSFORM_IDENTITY;
    Transform turn = transform_compose((Vec3){0, 0, 0}, (Vec3){0, model_front_turn(axes.front), 0},
                                       (Vec3){1, 1, 1});
    return transform_product(&turn, &upright);
}

bool model_preview_make(Level *level, const char *path, const PreviewOptions *preview,
                        Assets *assets, Error *error) {
    const Model *model = assets_model(assets, path, error);
    if (!model)
        return false;
    FittedModel fitted_model;
    Fit fit = {.root = stand_and_face(model, preview->axes)};
    ClipGuess guess;
    bool is_fitted =
        preview_clips_choose(path, model, preview->clips, assets, &fit, &guess, error) &&
        assets_fitted_model(assets, path, &fit, &fitted_model, error);
    skeleton_release(fit.skeleton);
    if (!is_fitted)
        return false;
    Mesh *mesh = fitted_model.still;
    char *stem = path_stem(path);
    bool shown =
        add_showcase(level, stem && scene_check_name(stem, error) ? stem : "unit", mesh, error) &&
        (add_clips(level, &fitted_model, guess) || fail_memory(error)) &&
        scene_read_floor(&(SceneReader){.level = level,
                                        .path = path,
                                        .rules = scene_rules_of_version(UNSTATED_VERSION, error),
                                        .assets = assets},
                         NULL, error);
    free(stem);
    if (!shown)
        level_free(level);
    return shown || FAIL_AT(error, "%s: ", path);
}
