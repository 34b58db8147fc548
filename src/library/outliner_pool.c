#include "library/outliner_pool.h"

#include <string.h>

// An outliner left idle for this many passes is freed: it was for an old window size or style.
enum { MAX_IDLE_PASSES = 4 * POOL_SIZE };

Outliner *outliner_pool_take(OutlinerPool *pool, const GpuContext *gpu, const OutlineJob *job) {
    // The hull styles, classic and cad, use no buffers, so any outliner fits them.
    RingSizes sizes = ring_plan_make(job, gpu).sizes;
    int oldest = 0, fitting = -1;
    pool->uses++;
    for (int i = 0; i < POOL_SIZE; i++) {
        bool fits = !outline_is_ring(job->settings.style) ||
                    memcmp(&sizes, &pool->outliners[i].rings.buffers.sizes, sizeof sizes) == 0;
        if (fitting < 0 && pool->last_uses[i] && fits) {
            fitting = i;
        } else if (pool->last_uses[i] && pool->last_uses[i] + MAX_IDLE_PASSES < pool->uses) {
            outliner_free(&pool->outliners[i], &gpu->gl);
            pool->last_uses[i] = 0;
        }
        oldest = pool->last_uses[i] < pool->last_uses[oldest] ? i : oldest;
    }
    int taken = fitting < 0 ? oldest : fitting;
    pool->last_uses[taken] = pool->uses;
    return &pool->outliners[taken];
}

void outliner_pool_free(OutlinerPool *pool, const Gl *gl) {
    for (int i = 0; i < POOL_SIZE; i++)
        outliner_free(&pool->outliners[i], gl);
}
