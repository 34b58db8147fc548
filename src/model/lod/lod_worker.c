#include "model/lod/lod_worker.h"

#include <string.h>
#include <time.h>

#define FINEST_SHARE (1.0 / 1024) // of the mesh's diagonal
#define LEVELS_PER_DOUBLING 3.0

Ladder *ladder_create(Mesh *mesh) {
    Ladder *ladder = calloc(1, sizeof *ladder);
    if (ladder)
        *ladder = (Ladder){.levels = {mesh_retain(mesh)},
                           .states = {LEVEL_DONE},
                           .finest_error = FINEST_SHARE * vec3_length(bounds_size(&mesh->bounds))};
    return ladder;
}

bool ladder_add_pose(Ladder *ladder, const Pose *pose) {
    const Skin *skin = &ladder->levels[0]->skin;
    size_t joint_bytes = skin->joint_count * sizeof(Transform);
    Transform *joints = malloc(joint_bytes + skin->target_count * sizeof(float));
    if (!joints || !ARRAY_RESERVE(&ladder->poses, ladder->poses.count + 1)) {
        free(joints);
        return false;
    }
    memcpy(joints, pose->joints, joint_bytes);
    float *weights = (float *)(joints + skin->joint_count);
    if (skin->target_count)
        memcpy(weights, pose->weights, skin->target_count * sizeof *weights);
    if (!ladder->poses.count) {
        Bounds bounds = mesh_posed_bounds(ladder->levels[0], pose);
        ladder->finest_error = FINEST_SHARE * vec3_length(bounds_size(&bounds));
    }
    ladder->poses.items[ladder->poses.count++] = (Pose){joints, weights, 0};
    return true;
}

int ladder_level_within(const Ladder *ladder, double error) {
    return error >= ladder->finest_error && ladder->finest_error > 0
               ? 1 + (int)lesser(LEVELS_PER_DOUBLING * log2(error / ladder->finest_error),
                                 LADDER_LEVELS - 2)
               : 0;
}

void ladder_free(Ladder *ladder) {
    if (!ladder)
        return;
    for (int level = 0; level < LADDER_LEVELS; level++)
        mesh_release(ladder->levels[level]);
    for (size_t i = 0; i < ladder->poses.count; i++)
        free((void *)ladder->poses.items[i].joints);
    ARRAY_FREE(&ladder->poses);
    original_free(&ladder->original);
    free(ladder);
}

// Each from the original, so that it does not depend on which were made before.
static Mesh *make(Ladder *ladder, int level, const atomic_bool *is_closing) {
    if (!ladder->original.mesh)
        ladder->is_broken =
            !original_init(&ladder->original, ladder->levels[0], ladder->poses.items,
                           (uint32_t)ladder->poses.count, is_closing);
    double error = ladder->finest_error * exp2((level - 1) / LEVELS_PER_DOUBLING);
    return ladder->is_broken ? NULL : detail_make_level(&ladder->original, error);
}

static void *work(void *context) {
    DetailShop *shop = context;
    pthread_mutex_lock(&shop->lock);
    while (!shop->is_closing) {
        if (shop->made_count == shop->orders.count) {
            pthread_cond_wait(&shop->changed, &shop->lock);
            continue;
        }
        LevelOrder order = shop->orders.items[shop->made_count];
        pthread_mutex_unlock(&shop->lock);
        Mesh *made = make(order.ladder, order.level, &shop->is_closing);
        pthread_mutex_lock(&shop->lock);
        shop->orders.items[shop->made_count++].made = made;
        pthread_cond_broadcast(&shop->changed);
    }
    pthread_mutex_unlock(&shop->lock);
    return NULL;
}

static bool open_shop(DetailShop *shop) {
    shop->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    shop->changed = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
    return shop->has_thread = pthread_create(&shop->thread, NULL, work, shop) == 0;
}

void detail_shop_order(DetailShop *shop, Ladder *ladder, int level) {
    if (ladder->states[level] != LEVEL_UNORDERED)
        return;
    ladder->states[level] = LEVEL_DONE;
    if (!shop->has_thread && !open_shop(shop))
        return;
    pthread_mutex_lock(&shop->lock);
    if (ARRAY_PUSH(&shop->orders, (LevelOrder){ladder, level, NULL}))
        ladder->states[level] = LEVEL_ORDERED;
    pthread_cond_broadcast(&shop->changed);
    pthread_mutex_unlock(&shop->lock);
}

static void hand_over(const LevelOrder *order) {
    for (uint32_t i = 0; order->made && i < order->made->part_count; i++) {
        image_retain(order->made->parts[i].material.base.image);
        image_retain(order->made->parts[i].material.glow_map.image);
    }
    order->ladder->levels[order->level] = order->made;
    order->ladder->states[order->level] = LEVEL_DONE;
}

static struct timespec deadline_after(double seconds) {
    const double longest = 1e6, billion = 1e9;
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    double ahead = (double)now.tv_nsec / billion + lesser(seconds, longest);
    return (struct timespec){now.tv_sec + (time_t)ahead, (long)((ahead - floor(ahead)) * billion)};
}

void detail_shop_collect(DetailShop *shop, double seconds) {
    if (shop->collected_count == shop->orders.count)
        return;
    struct timespec deadline = deadline_after(seconds);
    pthread_mutex_lock(&shop->lock);
    for (bool waits = seconds > 0; waits && shop->made_count < shop->orders.count;)
        waits = pthread_cond_timedwait(&shop->changed, &shop->lock, &deadline) == 0;
    while (shop->collected_count < shop->made_count)
        hand_over(&shop->orders.items[shop->collected_count++]);
    pthread_mutex_unlock(&shop->lock);
}

void detail_shop_close(DetailShop *shop) {
    if (!shop->has_thread)
        return;
    pthread_mutex_lock(&shop->lock);
    shop->is_closing = true;
    pthread_cond_broadcast(&shop->changed);
    pthread_mutex_unlock(&shop->lock);
    pthread_join(shop->thread, NULL);
    detail_shop_collect(shop, 0);
    ARRAY_FREE(&shop->orders);
    *shop = (DetailShop){0};
}
