// An approximate occlusion test on the CPU, for finding the outlined units that are wholly behind
// other outlined units. It casts a ray at each of a mesh's extreme points.
#pragma once

#include "core/silhouette/outline_request.h"

// Only the units that `may_hide` accepts count as occluders.
typedef struct {
    const OutlineRequest *request;
    bool (*may_hide)(const void *context, Slot unit);
    const void *context;
} Occlusion;

// Returns whether other units block the rays to all of an entity's extreme points. `middle` is the
// centre of the entity's unit on screen, and each ray is aimed slightly towards it.
bool occlusion_hides(const Occlusion *occlusion, Slot slot, Pixel middle);
