// Box selection of visible units: finds the selectable units that show in at least one pixel of a
// rectangle. It casts rays rather than drawing, and caches their results in an ID buffer, so a box
// that grows under the pointer pays only for its new pixels.
#pragma once

#include "core/pick/lasso.h"
#include "core/pick/screen.h"

// The cached rays of one view of one scene. The cache clears itself when the pane, the filter or
// the scene changes. A zeroed VisibilityCache is empty.
typedef struct {
    Pane pane;
    PickFilter filter;
    uint64_t scene_version, pose_version;
    uint32_t *
        id_buffer; // by pixel of the view: 0 if no ray was cast, 1 for a miss, or a unit's slot + 2
    Rect cast;     // contains every pixel whose ray has been cast
    // By slot: the index of a pixel where the unit last showed. Even when out of date, that is
    // the best place to look first.
    ARRAY(uint32_t) hint_pixels;
    uint64_t rays_cast; // a running total, for tests
} VisibilityCache;

// Appends the units that show in `box` to `found`, in no particular order. Returns false if memory
// runs out; `found` may then have gained units whose visibility was not checked.
bool pick_box_visible(const Picker *picker, VisibilityCache *visibility, const Pane *pane, Rect box,
                      SlotList *found);
// The same, for the pixels whose centres a lasso encloses.
bool pick_lasso_visible(const Picker *picker, VisibilityCache *visibility, const Pane *pane,
                        const Lasso *lasso, SlotList *found);
void visibility_cache_free(VisibilityCache *visibility);
