// Picking by position in the window, allowing for the shapes that mask views and for views that
// cover one another.
#pragma once

#include "core/pick/ray.h"
#include "core/scene/pane.h"

// Returns what a pane shows at a pixel position, or NO_HIT where it is masked or covered.
Hit pick_pixel(const Picker *picker, const Pane *pane, Pixel at);
// Picks with a tolerance, in pixels. If no selectable entity is at *at but some show within the
// tolerance, returns the nearest of them and moves *at to its pixel. Otherwise returns what
// pick_pixel does.
Hit pick_near_pixel(const Picker *picker, const Pane *pane, Pixel *at, double tolerance);

// Returns an entity's bounding rectangle on the screen; see view_screen_bounds for `slack`.
Rect pick_screen_bounds(const Scene *scene, const View *view, Slot slot, double slack);
// The same for any box under a transform.
Rect box_screen_bounds(const View *view, const Transform *transform, const Bounds *box,
                       double slack);

typedef struct {
    bool shows;
    Point point;  // if it shows: where, as near its middle as a coarse search finds
    Slot blocker; // if not: an entity in front of it, or NO_SLOT if it is out of view
} ScreenLocation;

// A test for anything else that lies over the pane, such as the HUD's panels.
typedef struct {
    bool (*covers)(const void *context, Pixel at);
    const void *context;
} ScreenMask;

// Searches for a window point at which an entity shows, so that a click there would hit it.
ScreenLocation pick_locate(const Picker *picker, const Pane *pane, ScreenMask mask, Slot slot);

// Visits each pixel of a rectangle once, coarse to fine: the centre, and then ever finer grids. So
// any shape but a sliver is found within the first few visits. Stops and returns true as soon as
// `visit` does.
bool scan_rect(Rect rect, bool (*visit)(void *context, int x, int y), void *context);
