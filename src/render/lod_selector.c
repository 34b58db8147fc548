#include "render/lod_selector.h"

#include <string.h>

_Static_assert(LADDER_LEVELS <= (int)MAX_LODS, "a batch can name any level");

// A level costs about as much to make as some dozens of draws of its mesh. A script waits for that
// only where it is soon over or soon repaid.
enum { FEWEST_TRIANGLES = 128, MOST_WAITED_FOR_ALONE = 16384, FEWEST_TO_REPAY = 32 };
enum { MOST_TRIAL_POSES = 64, MOST_POSED_VERTICES = 1 << 22, LEVELS_AHEAD = 2 };
#define BLINK_SECONDS 0.15

// From the nearest that it can come, and off to the side, where a step in depth shows too.
static double error_allowed(const Details *details, Slot slot) {
    const Scene *scene = details->scene;
    const Transform *transform = &scene->transforms[slot];
    const Bounds *bounds =
        scene->entities[slot].posed ? &scene->reaches[slot] : &scene_mesh_of(scene, slot)->bounds;
    double square = 0;
    for (int axis = 0; axis < 3; axis++)
        square = greater(
            square, vec3_dot(transform_column(transform, axis), transform_column(transform, axis)));
    double scale = sqrt(square);
    if (!view_is_perspective(&details->view))
        return details->pixel_error / scale;
    Vec3 from_eye = vec3_sub(transform_point(transform, bounds_center(bounds)), details->view.eye);
    double depth = plane_distance(details->view.w, from_eye);
    double nearest = depth - scale * vec3_length(bounds_size(bounds)) / 2;
    return nearest > 0 ? details->pixel_error * nearest * depth / vec3_length(from_eye) / scale : 0;
}

static Ladder *make_ladder(const Level *level, uint32_t index) {
    Mesh *mesh = level->scene.meshes.items[index];
    Ladder *ladder = ladder_create(mesh);
    uint32_t count =
        (uint32_t)clamp((double)MOST_POSED_VERTICES / mesh->vertex_count, 8, MOST_TRIAL_POSES);
    Pose pose;
    for (uint32_t i = 0;
         ladder && i < count && animator_trial_pose(level->animator, index, i, count, &pose); i++) {
        if (!ladder_add_pose(ladder, &pose)) {
            ladder_free(ladder);
            return NULL;
        }
    }
    return ladder;
}

static void note_wants(Details *details, const Level *level, const SlotList *slots) {
    for (size_t i = 0; i < slots->count; i++) {
        uint32_t index = level->scene.entities[slots->items[i]].mesh;
        MeshDetail *mesh = &details->meshes.items[index];
        if (level->scene.meshes.items[index]->triangle_count < FEWEST_TRIANGLES ||
            (!mesh->ladder && !(mesh->ladder = make_ladder(level, index))))
            continue;
        mesh->in_view++;
        mesh->wanted |=
            1u << ladder_level_within(mesh->ladder, error_allowed(details, slots->items[i]));
    }
}

// Returns whether it has had to order a mesh's first levels.
static bool order(Details *details, int steps_ahead) {
    bool is_first = false;
    for (MeshDetail *mesh = details->meshes.items;
         mesh < details->meshes.items + details->meshes.count; mesh++) {
        uint32_t wanted = (mesh->wanted << steps_ahead | mesh->wanted >> steps_ahead) &
                          ((1u << LADDER_LEVELS) - 2);
        bool has_any = false;
        for (int level = 1; wanted && level < LADDER_LEVELS; level++)
            has_any |= mesh->ladder->states[level] != LEVEL_UNORDERED;
        is_first |= wanted && !has_any;
        // The finest first, since it can stand in for all the others.
        for (int level = 1; wanted >> level; level++)
            if (wanted >> level & 1)
                detail_shop_order(&details->shop, mesh->ladder, level);
    }
    return is_first;
}

static void choose_levels(MeshDetail *mesh, bool is_live) {
    for (int level = 1; mesh->wanted && level < LADDER_LEVELS; level++)
        mesh->in_use[level] = mesh->ladder->levels[level] && (is_live || mesh->wanted >> level & 1)
                                  ? (uint8_t)level
                                  : mesh->in_use[level - 1];
}

void details_prepare(Details *details, const Level *level, const View *view, double pixels,
                     const SlotList *slots) {
    const Scene *scene = &level->scene;
    bool has_any = false;
    for (size_t i = 0; i < scene->meshes.count; i++)
        has_any |=
            scene->meshes.items[i] && scene->meshes.items[i]->triangle_count >= FEWEST_TRIANGLES;
    details->scene = has_any && pixels > 0 && ARRAY_RESERVE(&details->meshes, scene->meshes.count)
                         ? scene
                         : NULL;
    if (!details->scene)
        return;
    details->view = *view;
    details->pixel_error = pixels / view_magnification(view);
    for (size_t i = 0; i < scene->meshes.count; i++)
        details->meshes.items[i] = (MeshDetail){
            .ladder = i < details->meshes.count ? details->meshes.items[i].ladder : NULL};
    details->meshes.count = scene->meshes.count;
    note_wants(details, level, slots);
    for (size_t i = 0; !details->is_live && i < scene->meshes.count; i++)
        if (details->meshes.items[i].wanted && details->meshes.items[i].in_view < FEWEST_TO_REPAY &&
            scene->meshes.items[i] &&
            scene->meshes.items[i]->triangle_count > MOST_WAITED_FOR_ALONE)
            details->meshes.items[i].wanted = 0;

    bool is_first = order(details, 0);
    detail_shop_collect(&details->shop, !details->is_live ? INFINITY
                                        : is_first        ? BLINK_SECONDS
                                                          : 0);
    for (int steps = 1; details->is_live && steps <= LEVELS_AHEAD; steps++)
        order(details, steps);
    for (size_t i = 0; i < scene->meshes.count; i++)
        choose_levels(&details->meshes.items[i], details->is_live);
}

static uint32_t level_of(const void *context, Slot slot) {
    const Details *details = context;
    const MeshDetail *mesh = &details->meshes.items[details->scene->entities[slot].mesh];
    return mesh->wanted
               ? mesh->in_use[ladder_level_within(mesh->ladder, error_allowed(details, slot))]
               : 0;
}

static Mesh *mesh_at(const void *context, uint32_t mesh, uint32_t level) {
    const Details *details = context;
    return details->meshes.items[mesh].ladder->levels[level];
}

LodProvider details_provider(const Details *details) {
    return details->scene ? (LodProvider){level_of, mesh_at, details} : (LodProvider){0};
}

void details_forget(Details *details) {
    detail_shop_close(&details->shop);
    for (size_t i = 0; i < details->meshes.count; i++)
        ladder_free(details->meshes.items[i].ladder);
    ARRAY_FREE(&details->meshes);
    details->scene = NULL;
}
