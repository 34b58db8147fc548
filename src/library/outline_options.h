// Checks a host's outline options and pass, and converts them to the core's request.
#pragma once

#include "core/silhouette/outline_request.h"
#include "library/world.h"

// What a request points to. Start it zeroed, and free `units`.
typedef struct {
    SlotList units; // of a pass that has its own list
    float color[3];
} RequestStorage;

// NULL options mean the defaults. Fails as picket_outliner_draw_pass does for its arguments, or if
// memory runs out. The request's picker is not brought up to date.
PicketStatus outline_request_read(PicketWorld *world, RequestStorage *storage,
                                  const PicketOutlineOptions *options,
                                  const PicketOutlinePass *pass, OutlineRequest *request);
