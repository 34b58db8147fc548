// Which units are wholly behind others that get a ring, by rays to their meshes' extremes.
#pragma once

#include "core/outline/outline_job.h"

// Whether the units that `may_hide` accepts hide all of an entity.
typedef struct {
    const OutlineJob *job;
    bool (*may_hide)(const void *context, Slot unit);
    const void *context;
} Occlusion;

// `middle` is its unit's, on screen.
bool occlusion_hides(const Occlusion *occlusion, Slot slot, Pixel middle);
