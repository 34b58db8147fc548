// A cache of Outliners, for the passes of a host's frame. All ring widths and viewports share one
// set of buffers; only a target with another sample count or depth format needs its own. A zeroed
// OutlinerPool is ready for use.
#pragma once

#include "core/outline/outline.h"

enum { POOL_SIZE = 4 };

typedef struct {
    Outliner outliners[POOL_SIZE];
    // `uses` counts the passes, and `last_uses` holds its value when each outliner was last needed,
    // or 0 for one that holds nothing.
    uint64_t last_uses[POOL_SIZE], uses;
} OutlinerPool;

// Returns an outliner whose buffers suit the job, or else the least recently used. The pool keeps
// it.
Outliner *outliner_pool_take(OutlinerPool *pool, const GpuContext *gpu, const OutlineJob *job);
void outliner_pool_free(OutlinerPool *pool, const Gl *gl);
