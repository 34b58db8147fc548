#include "render/lod_selector.h"

#include <string.h>

_Static_assert(LOD_CHAIN_LEVELS <= (int)MAX_LODS, "a batch can name any level");

// A level costs about as much to make as some dozens of draws of its mesh. A script waits for that
// only where it is soon over or soon repaid.
enum { FEWEST_TRIANGLES = 128, MAX_WAITED_FOR_ALONE = 16384, FEWEST_TO_REPAY = 32 };
enum { MAX_TRIAL_POSES = 64, MAX_POSED_VERTICES = 1 << 22, LEVELS_AHEAD = 2 };
#define BLINK_SECONDS 0.15

// From the nearest that it can come, and off to the side, where a step in depth shows too.
static double error_allowed(const LodSelector *lod_selector, Slot slot) {
    const Scene *scene = lod_selector->scene;
    const Transform *transform = &scene->transforms[slot];
    const Bounds *bounds =
        scene->entities[slot].posed ? &scene->reaches[slot] : &scene_mesh_of(scene, slot)->bounds;
    double square = 0;
    for (int axis = 0; axis < 3; axis++)
        square = greater(
            square, vec3_dot(transform_column(transform, axis), transform_column(transform, axis)));
    double scale = sqrt(square);
    if (!view_is_perspective(&lod_selector->view))
        return lod_selector->pixel_error / scale;
    Vec3 from_eye =
        vec3_sub(transform_point(transform, bounds_center(bounds)), lod_selector->view.eye);
    double depth = plane_distance(lod_selector->view.w, from_eye);
    double nearest = depth - scale * vec3_length(bounds_size(bounds)) / 2;
    return nearest > 0 ? lod_selector->pixel_error * nearest * depth / vec3_length(from_eye) / scale
                       : 0;
}

static LodChain *make_lod_chain(const Level *level, uint32_t index) {
    Mesh *mesh = level->scene.meshes.items[index];
    LodChain *lod_chain = lod_chain_create(mesh);
    uint32_t count =
        (uint32_t)clamp((double)MAX_POSED_VERTICES / mesh->vertex_count, 8, MAX_TRIAL_POSES);
    Pose pose;
    for (uint32_t i = 0;
         lod_chain && i < count && animator_trial_pose(level->animator, index, i, count, &pose);
         i++) {
        if (!lod_chain_add_pose(lod_chain, &pose)) {
            lod_chain_free(lod_chain);
            return NULL;
        }
    }
    return lod_chain;
}

static void note_wants(LodSelector *lod_selector, const Level *level, const SlotList *slots) {
    for (size_t i = 0; i < slots->count; i++) {
        uint32_t index = level->scene.entities[slots->items[i]].mesh;
        MeshLods *mesh = &lod_selector->meshes.items[index];
        if (level->scene.meshes.items[index]->triangle_count < FEWEST_TRIANGLES ||
            (!mesh->lod_chain && !(mesh->lod_chain = make_lod_chain(level, index))))
            continue;
        mesh->in_view++;
        mesh->wanted |= 1u << lod_chain_level_within(mesh->lod_chain,
                                                     error_allowed(lod_selector, slots->items[i]));
    }
}

// Returns whether it has had to order a mesh's first levels.
static bool order(LodSelector *lod_selector, int steps_ahead) {
    bool is_first = false;
    for (MeshLods *mesh = lod_selector->meshes.items;
         mesh < lod_selector->meshes.items + lod_selector->meshes.count; mesh++) {
        uint32_t wanted = (mesh->wanted << steps_ahead | mesh->wanted >> steps_ahead) &
                          ((1u << LOD_CHAIN_LEVELS) - 2);
        bool has_any = false;
        for (int level = 1; wanted && level < LOD_CHAIN_LEVELS; level++)
            has_any |= mesh->lod_chain->states[level] != LOD_UNREQUESTED;
        is_first |= wanted && !has_any;
        // The finest first, since it can stand in for all the others.
        for (int level = 1; wanted >> level; level++)
            if (wanted >> level & 1)
                lod_worker_request(&lod_selector->worker, mesh->lod_chain, level);
    }
    return is_first;
}

static void choose_levels(MeshLods *mesh, bool is_live) {
    for (int level = 1; mesh->wanted && level < LOD_CHAIN_LEVELS; level++)
        mesh->in_use[level] =
            mesh->lod_chain->levels[level] && (is_live || mesh->wanted >> level & 1)
                ? (uint8_t)level
                : mesh->in_use[level - 1];
}

void lod_selector_prepare(LodSelector *lod_selector, const Level *level, const View *view,
                          double pixels, const SlotList *slots) {
    const Scene *scene = &level->scene;
    bool has_any = false;
    for (size_t i = 0; i < scene->meshes.count; i++)
        has_any |=
            scene->meshes.items[i] && scene->meshes.items[i]->triangle_count >= FEWEST_TRIANGLES;
    lod_selector->scene =
        has_any && pixels > 0 && ARRAY_RESERVE(&lod_selector->meshes, scene->meshes.count) ? scene
                                                                                           : NULL;
    if (!lod_selector->scene)
        return;
    lod_selector->view = *view;
    lod_selector->pixel_error = pixels / view_magnification(view);
    for (size_t i = 0; i < scene->meshes.count; i++)
        lod_selector->meshes.items[i] = (MeshLods){
            .lod_chain =
                i < lod_selector->meshes.count ? lod_selector->meshes.items[i].lod_chain : NULL};
    lod_selector->meshes.count = scene->meshes.count;
    note_wants(lod_selector, level, slots);
    for (size_t i = 0; !lod_selector->is_live && i < scene->meshes.count; i++)
        if (lod_selector->meshes.items[i].wanted &&
            lod_selector->meshes.items[i].in_view < FEWEST_TO_REPAY && scene->meshes.items[i] &&
            scene->meshes.items[i]->triangle_count > MAX_WAITED_FOR_ALONE)
            lod_selector->meshes.items[i].wanted = 0;

    bool is_first = order(lod_selector, 0);
    lod_worker_collect(&lod_selector->worker, !lod_selector->is_live ? INFINITY
                                              : is_first             ? BLINK_SECONDS
                                                                     : 0);
    for (int steps = 1; lod_selector->is_live && steps <= LEVELS_AHEAD; steps++)
        order(lod_selector, steps);
    for (size_t i = 0; i < scene->meshes.count; i++)
        choose_levels(&lod_selector->meshes.items[i], lod_selector->is_live);
}

static uint32_t level_of(const void *context, Slot slot) {
    const LodSelector *lod_selector = context;
    const MeshLods *mesh = &lod_selector->meshes.items[lod_selector->scene->entities[slot].mesh];
    return mesh->wanted ? mesh->in_use[lod_chain_level_within(mesh->lod_chain,
                                                              error_allowed(lod_selector, slot))]
                        : 0;
}

static Mesh *mesh_at(const void *context, uint32_t mesh, uint32_t level) {
    const LodSelector *lod_selector = context;
    return lod_selector->meshes.items[mesh].lod_chain->levels[level];
}

LodProvider lod_selector_provider(const LodSelector *lod_selector) {
    return lod_selector->scene ? (LodProvider){level_of, mesh_at, lod_selector} : (LodProvider){0};
}

void lod_selector_forget(LodSelector *lod_selector) {
    lod_worker_close(&lod_selector->worker);
    for (size_t i = 0; i < lod_selector->meshes.count; i++)
        lod_chain_free(lod_selector->meshes.items[i].lod_chain);
    ARRAY_FREE(&lod_selector->meshes);
    lod_selector->scene = NULL;
}
