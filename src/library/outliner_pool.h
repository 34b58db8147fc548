// Outliners for the passes of a host's frame. Rings of each reach and viewport need buffers of
// their own, and making them anew for each pass would cost more than the pass. Zeroed, it is ready.
#pragma once

#include "core/outline/outline.h"

enum { POOL_SIZE = 8 };

typedef struct {
    Outliner outliners[POOL_SIZE];
    uint64_t last_uses[POOL_SIZE], uses; // 0 for one that holds nothing
} OutlinerPool;

Outliner *outliner_pool_take(OutlinerPool *pool, const GpuContext *gpu, const OutlineJob *job);
void outliner_pool_free(OutlinerPool *pool, const Gl *gl);
