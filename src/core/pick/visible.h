// The selectable entities with a pixel showing inside a box. It casts rays, not draw calls, and
// remembers them, so a box that grows under the pointer pays only for what is new.
#pragma once

#include "core/pick/screen.h"

// What is known of one view of one scene. A zeroed VisibilityCache knows nothing.
typedef struct {
    Pane pane;
    PickFilter filter;
    uint64_t scene_version, pose_version;
    uint32_t
        *id_buffer; // by pixel of the view: 0 until a ray is cast, then slot + 2, or 1 for none
    Rect cast;      // holds every pixel with a ray cast
    // By slot: a pixel where it last showed. Even when stale, it is the best place to look first.
    ARRAY(uint32_t) hint_pixels;
    uint64_t rays_cast;
} VisibilityCache;

// Adds them to `found`, in no particular order. Fails only for want of memory.
bool pick_box_visible(const Picker *picker, VisibilityCache *visibility, const Pane *pane, Rect box,
                      SlotList *found);
void visibility_cache_free(VisibilityCache *visibility);
