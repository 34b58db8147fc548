#include "library/outliner_pool.h"

// Buffers that this many passes have not needed are freed: they were for an old target or size.
enum { MAX_IDLE_PASSES = 256 };

static bool suits_job(const Outliner *outliner, const OutlineJob *job, const RingPlan *plan) {
    const RingSizes *held = &outliner->rings.buffers.sizes;
    GLenum format = outliner->depth_copy.format;
    bool copies_depth = plan->tests_hidden && !job->depth.texture;
    // The hull styles, classic and cad, use no buffers, so any outliner suits them.
    return !outline_is_ring(job->request.settings.style) ||
           ((!held->tile || held->samples == plan->sizes.samples) &&
            (!copies_depth || !format || format == job->canvas.depth_format));
}

// Buffers only grow, so a job that would do with under half of them does not keep them alive.
static bool needs_buffers(const Outliner *outliner, const OutlineJob *job, const RingPlan *plan) {
    const RingSizes *held = &outliner->rings.buffers.sizes;
    int tiles =
        outline_is_ring(job->request.settings.style) ? plan->sizes.columns * plan->sizes.rows : 0;
    return 2 * tiles >= held->columns * held->rows;
}

Outliner *outliner_pool_take(OutlinerPool *pool, const GpuContext *gpu, const OutlineJob *job) {
    RingPlan plan = ring_plan_make(job, gpu, (RingSizes){0});
    int oldest = 0, suitable = -1;
    pool->uses++;
    for (int i = 0; i < POOL_SIZE; i++) {
        Outliner *outliner = &pool->outliners[i];
        if (suitable < 0 && pool->last_uses[i] && suits_job(outliner, job, &plan)) {
            suitable = i;
            if (needs_buffers(outliner, job, &plan))
                pool->last_uses[i] = pool->uses;
        }
        if (pool->last_uses[i] && pool->last_uses[i] + MAX_IDLE_PASSES < pool->uses) {
            outliner_free(outliner, &gpu->gl);
            pool->last_uses[i] = 0;
        }
        oldest = pool->last_uses[i] < pool->last_uses[oldest] ? i : oldest;
    }
    int taken = suitable < 0 ? oldest : suitable;
    if (suitable < 0 || !pool->last_uses[taken])
        pool->last_uses[taken] = pool->uses;
    return &pool->outliners[taken];
}

void outliner_pool_free(OutlinerPool *pool, const Gl *gl) {
    for (int i = 0; i < POOL_SIZE; i++)
        outliner_free(&pool->outliners[i], gl);
}
