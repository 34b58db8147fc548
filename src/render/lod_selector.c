#include "render/lod_selector.h"

#include <string.h>

_Static_assert(LOD_CHAIN_LEVELS <= (int)MAX_LODS, "a batch can name any level");

// A level costs about as much to make as some dozens of draws of its mesh. A script waits for that
// only if the mesh is small enough or has enough instances in view.
enum { MIN_TRIANGLES = 128, MAX_TRIANGLES_TO_WAIT = 16384, MIN_INSTANCES_TO_WAIT = 32 };
enum { MIN_TRIAL_POSES = 8, MAX_TRIAL_POSES = 64, MAX_POSED_VERTICES = 1 << 22, LEVELS_AHEAD = 2 };
// How long live play waits for a mesh's first levels.
#define FIRST_WAIT_SECONDS 0.15

// Returns the error that an entity's mesh may have, in the mesh's own space. It is measured at the
// nearest point of the bounding sphere, and is less off to the side, where an error in depth shows
// too.
static double error_allowed(const LodSelector *selector, Slot slot) {
    const Scene *scene = selector->scene;
    const Transform *transform = &scene->transforms[slot];
    const Bounds *bounds = scene->entities[slot].posed ? &scene->pose_bounds[slot]
                                                       : &scene_mesh_of(scene, slot)->bounds;
    double square = 0;
    for (int axis = 0; axis < 3; axis++)
        square = greater(
            square, vec3_dot(transform_column(transform, axis), transform_column(transform, axis)));
    double scale = sqrt(square);
    if (!view_is_perspective(&selector->view))
        return selector->pixel_error / scale;
    Vec3 from_eye = vec3_sub(transform_point(transform, bounds_center(bounds)), selector->view.eye);
    double depth = plane_distance(selector->view.w, from_eye);
    double nearest = depth - scale * vec3_length(bounds_size(bounds)) / 2;
    if (nearest > 0)
        return selector->pixel_error * nearest * depth / vec3_length(from_eye) / scale;
    return 0;
}

static LodChain *make_lod_chain(const Level *level, uint32_t index, bool keeps_coverage) {
    Mesh *mesh = level->scene.meshes.items[index];
    LodChain *chain = lod_chain_create(mesh, keeps_coverage);
    uint32_t count = (uint32_t)clamp((double)MAX_POSED_VERTICES / mesh->vertex_count,
                                     MIN_TRIAL_POSES, MAX_TRIAL_POSES);
    Pose pose;
    for (uint32_t i = 0;
         chain && i < count && animator_trial_pose(level->animator, index, i, count, &pose); i++) {
        if (!lod_chain_add_pose(chain, &pose)) {
            lod_chain_free(chain);
            return NULL;
        }
    }
    return chain;
}

static void find_wanted_levels(LodSelector *selector, const Level *level, const SlotList *slots) {
    for (size_t i = 0; i < slots->count; i++) {
        uint32_t index = level->scene.entities[slots->items[i]].mesh;
        MeshLods *mesh = &selector->meshes.items[index];
        if (level->scene.meshes.items[index]->triangle_count < MIN_TRIANGLES ||
            (!mesh->chain &&
             !(mesh->chain = make_lod_chain(level, index, selector->keeps_coverage))))
            continue;
        mesh->in_view++;
        mesh->wanted |=
            1u << lod_chain_level_within(mesh->chain, error_allowed(selector, slots->items[i]));
    }
}

// Requests the levels that are `steps_ahead` finer and coarser than those wanted. Returns whether
// they were the first to be requested for some mesh.
static bool request_levels(LodSelector *selector, int steps_ahead) {
    bool is_first = false;
    for (MeshLods *mesh = selector->meshes.items;
         mesh < selector->meshes.items + selector->meshes.count; mesh++) {
        // Level 0 is the mesh itself, so its bit is masked off.
        uint32_t wanted = (mesh->wanted << steps_ahead | mesh->wanted >> steps_ahead) &
                          ((1u << LOD_CHAIN_LEVELS) - 2);
        bool has_any = false;
        for (int level = 1; wanted && level < LOD_CHAIN_LEVELS; level++)
            has_any |= mesh->chain->states[level] != LOD_UNREQUESTED;
        is_first |= wanted && !has_any;
        // The finest first, since it can stand in for all the others.
        for (int level = 1; wanted >> level; level++)
            if (wanted >> level & 1)
                lod_worker_request(&selector->worker, mesh->chain, level);
    }
    return is_first;
}

// Wants the next finer level too, for each wanted one that has failed. Returns whether any is new.
static bool want_neighbours_of_failed(LodSelector *selector) {
    bool has_more = false;
    for (size_t i = 0; selector->keeps_coverage && i < selector->meshes.count; i++) {
        MeshLods *mesh = &selector->meshes.items[i];
        uint32_t before = mesh->wanted;
        for (int level = LOD_CHAIN_LEVELS - 1; before && level > 1; level--)
            if (mesh->wanted >> level & 1 && mesh->chain->states[level] == LOD_FAILED)
                mesh->wanted |= 1u << (level - 1);
        has_more |= mesh->wanted != before;
    }
    return has_more;
}

// A script ignores levels that are ready but not wanted, so its frame cannot depend on earlier
// ones.
static void choose_levels(MeshLods *mesh, bool is_live) {
    for (int level = 1; mesh->wanted && level < LOD_CHAIN_LEVELS; level++) {
        bool is_usable = mesh->chain->levels[level] && (is_live || mesh->wanted >> level & 1);
        mesh->in_use[level] = is_usable ? (uint8_t)level : mesh->in_use[level - 1];
    }
}

// Leaves at full detail each large mesh that has too few instances to repay the wait for its
// levels.
static void skip_costly_meshes(LodSelector *selector, const Scene *scene) {
    for (size_t i = 0; i < scene->meshes.count; i++) {
        MeshLods *lods = &selector->meshes.items[i];
        const Mesh *mesh = scene->meshes.items[i];
        if (lods->wanted && lods->in_view < MIN_INSTANCES_TO_WAIT && mesh &&
            mesh->triangle_count > MAX_TRIANGLES_TO_WAIT)
            lods->wanted = 0;
    }
}

void lod_selector_prepare(LodSelector *selector, const Level *level, const View *view,
                          const Settings *settings, const SlotList *slots) {
    const Scene *scene = &level->scene;
    bool has_any = false;
    for (size_t i = 0; i < scene->meshes.count; i++)
        has_any |=
            scene->meshes.items[i] && scene->meshes.items[i]->triangle_count >= MIN_TRIANGLES;
    bool uses_lods =
        has_any && settings->detail > 0 && ARRAY_RESERVE(&selector->meshes, scene->meshes.count);
    selector->scene = uses_lods ? scene : NULL;
    if (!selector->scene)
        return;
    selector->view = *view;
    selector->keeps_coverage = settings->behavior.lods_keep_coverage;
    selector->pixel_error = settings->detail / view_magnification(view);
    for (size_t i = 0; i < scene->meshes.count; i++)
        selector->meshes.items[i] = (MeshLods){
            .chain = i < selector->meshes.count ? selector->meshes.items[i].chain : NULL};
    selector->meshes.count = scene->meshes.count;
    find_wanted_levels(selector, level, slots);
    if (!selector->is_live)
        skip_costly_meshes(selector, scene);

    do {
        bool is_first = request_levels(selector, 0);
        double live_wait = is_first ? FIRST_WAIT_SECONDS : 0;
        lod_worker_collect(&selector->worker, selector->is_live ? live_wait : INFINITY);
    } while (want_neighbours_of_failed(selector));
    for (int steps = 1; selector->is_live && steps <= LEVELS_AHEAD; steps++)
        request_levels(selector, steps);
    for (size_t i = 0; i < scene->meshes.count; i++)
        choose_levels(&selector->meshes.items[i], selector->is_live);
}

static uint32_t level_of(const void *context, Slot slot) {
    const LodSelector *selector = context;
    const MeshLods *mesh = &selector->meshes.items[selector->scene->entities[slot].mesh];
    if (!mesh->wanted)
        return 0;
    return mesh->in_use[lod_chain_level_within(mesh->chain, error_allowed(selector, slot))];
}

static Mesh *mesh_at(const void *context, uint32_t mesh, uint32_t level) {
    const LodSelector *selector = context;
    return selector->meshes.items[mesh].chain->levels[level];
}

LodProvider lod_selector_provider(const LodSelector *selector) {
    return selector->scene ? (LodProvider){level_of, mesh_at, selector, MAX_LODS}
                           : (LodProvider){0};
}

void lod_selector_forget(LodSelector *selector) {
    lod_worker_close(&selector->worker);
    for (size_t i = 0; i < selector->meshes.count; i++)
        lod_chain_free(selector->meshes.items[i].chain);
    ARRAY_FREE(&selector->meshes);
    selector->scene = NULL;
}
