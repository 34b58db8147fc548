#include "model/lod/lod_worker.h"

#include "core/base/assertion.h"

#include <string.h>
#include <time.h>

#define FINEST_SHARE (1.0 / 1024) // of the mesh's diagonal
#define LEVELS_PER_DOUBLING 3.0

LodChain *lod_chain_create(Mesh *mesh, bool keeps_coverage) {
    LodChain *lod_chain = calloc(1, sizeof *lod_chain);
    if (lod_chain)
        *lod_chain =
            (LodChain){.levels = {mesh_retain(mesh)},
                       .states = {LOD_DONE},
                       .keeps_coverage = keeps_coverage,
                       .finest_error = FINEST_SHARE * vec3_length(bounds_size(&mesh->bounds))};
    return lod_chain;
}

bool lod_chain_add_pose(LodChain *lod_chain, const Pose *pose) {
    // After a request, the worker's thread may be reading the poses.
    for (int level = 1; level < LOD_CHAIN_LEVELS; level++)
        ASSERT(lod_chain->states[level] == LOD_UNREQUESTED);
    const Skin *skin = &lod_chain->levels[0]->skin;
    size_t joint_bytes = skin->joint_count * sizeof(Transform);
    Transform *joints = malloc(joint_bytes + skin->target_count * sizeof(float));
    if (!joints || !ARRAY_RESERVE(&lod_chain->poses, lod_chain->poses.count + 1)) {
        free(joints);
        return false;
    }
    memcpy(joints, pose->joints, joint_bytes);
    float *weights = (float *)(joints + skin->joint_count);
    if (skin->target_count)
        memcpy(weights, pose->weights, skin->target_count * sizeof *weights);
    if (!lod_chain->poses.count) {
        Bounds bounds = mesh_posed_bounds(lod_chain->levels[0], pose);
        lod_chain->finest_error = FINEST_SHARE * vec3_length(bounds_size(&bounds));
    }
    lod_chain->poses.items[lod_chain->poses.count++] = (Pose){joints, weights, 0};
    return true;
}

int lod_chain_level_within(const LodChain *lod_chain, double error) {
    bool allows_any = error >= lod_chain->finest_error && lod_chain->finest_error > 0;
    if (!allows_any)
        return 0;
    double steps = LEVELS_PER_DOUBLING * log2(error / lod_chain->finest_error);
    return 1 + (int)lesser(steps, LOD_CHAIN_LEVELS - 2);
}

void lod_chain_free(LodChain *lod_chain) {
    if (!lod_chain)
        return;
    for (int level = 0; level < LOD_CHAIN_LEVELS; level++)
        mesh_release(lod_chain->levels[level]);
    for (size_t i = 0; i < lod_chain->poses.count; i++)
        free((void *)lod_chain->poses.items[i].joints);
    ARRAY_FREE(&lod_chain->poses);
    welded_mesh_free(&lod_chain->source);
    free(lod_chain);
}

static bool prepare_source(LodChain *lod_chain, const atomic_bool *is_closing) {
    const Mesh *mesh = lod_chain->levels[0];
    const Pose *poses = lod_chain->poses.items;
    return welded_mesh_init(&lod_chain->source, mesh, poses, (uint32_t)lod_chain->poses.count,
                            is_closing) &&
           (!lod_chain->keeps_coverage ||
            coverage_measure(&lod_chain->coverage, mesh, poses, lod_chain->poses.count));
}

// Simplifies from the original each time, so that a level does not depend on which were made
// before.
static void make_level(LodRequest *request, const atomic_bool *is_closing) {
    LodChain *lod_chain = request->lod_chain;
    if (!lod_chain->source.mesh)
        lod_chain->weld_failed = !prepare_source(lod_chain, is_closing);
    if (lod_chain->weld_failed)
        return;
    double error = lod_chain->finest_error * exp2((request->level - 1) / LEVELS_PER_DOUBLING);
    bool is_too_fine;
    Mesh *made = lod_simplify(&lod_chain->source, error, &is_too_fine);
    if (made && lod_chain->keeps_coverage && !coverage_restore(&lod_chain->coverage, made, error)) {
        made->part_count = 0; // so that no image is released, since none was retained
        mesh_release(made);
        made = NULL;
    }
    request->made = made;
    request->has_failed = !made && !is_too_fine;
}

static void *run_worker(void *context) {
    LodWorker *worker = context;
    pthread_mutex_lock(&worker->lock);
    while (!worker->is_closing) {
        if (worker->made_count == worker->requests.count) {
            pthread_cond_wait(&worker->changed, &worker->lock);
            continue;
        }
        LodRequest request = worker->requests.items[worker->made_count];
        pthread_mutex_unlock(&worker->lock);
        make_level(&request, &worker->is_closing);
        pthread_mutex_lock(&worker->lock);
        worker->requests.items[worker->made_count++] = request;
        pthread_cond_broadcast(&worker->changed);
    }
    pthread_mutex_unlock(&worker->lock);
    return NULL;
}

static bool start_thread(LodWorker *worker) {
    worker->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    worker->changed = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
    return worker->has_thread = pthread_create(&worker->thread, NULL, run_worker, worker) == 0;
}

void lod_worker_request(LodWorker *worker, LodChain *lod_chain, int level) {
    if (lod_chain->states[level] != LOD_UNREQUESTED)
        return;
    lod_chain->states[level] = LOD_DONE;
    if (!worker->has_thread && !start_thread(worker))
        return;
    pthread_mutex_lock(&worker->lock);
    if (ARRAY_PUSH(&worker->requests, (LodRequest){lod_chain, level, NULL, false}))
        lod_chain->states[level] = LOD_REQUESTED;
    pthread_cond_broadcast(&worker->changed);
    pthread_mutex_unlock(&worker->lock);
}

// Runs on the drawing thread, which takes the image references that candidate_make_mesh did not.
static void hand_over(const LodRequest *request) {
    for (uint32_t i = 0; request->made && i < request->made->part_count; i++) {
        image_retain(request->made->parts[i].material.base.image);
        image_retain(request->made->parts[i].material.glow_map.image);
    }
    request->lod_chain->levels[request->level] = request->made;
    request->lod_chain->states[request->level] = request->has_failed ? LOD_FAILED : LOD_DONE;
}

static struct timespec deadline_after(double seconds) {
    const double longest = 1e6, billion = 1e9;
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    double ahead = (double)now.tv_nsec / billion + lesser(seconds, longest);
    return (struct timespec){now.tv_sec + (time_t)ahead, (long)((ahead - floor(ahead)) * billion)};
}

void lod_worker_collect(LodWorker *worker, double seconds) {
    if (worker->collected_count == worker->requests.count)
        return;
    struct timespec deadline = deadline_after(seconds);
    pthread_mutex_lock(&worker->lock);
    for (bool waits = seconds > 0; waits && worker->made_count < worker->requests.count;)
        waits = pthread_cond_timedwait(&worker->changed, &worker->lock, &deadline) == 0;
    while (worker->collected_count < worker->made_count)
        hand_over(&worker->requests.items[worker->collected_count++]);
    pthread_mutex_unlock(&worker->lock);
}

void lod_worker_close(LodWorker *worker) {
    if (!worker->has_thread)
        return;
    pthread_mutex_lock(&worker->lock);
    worker->is_closing = true;
    pthread_cond_broadcast(&worker->changed);
    pthread_mutex_unlock(&worker->lock);
    pthread_join(worker->thread, NULL);
    lod_worker_collect(worker, 0);
    ARRAY_FREE(&worker->requests);
    *worker = (LodWorker){0};
}
