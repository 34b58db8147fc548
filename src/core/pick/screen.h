// Picking by places in the window, where shapes mask the views and the views cover one another.
#pragma once

#include "core/pick/ray.h"
#include "core/scene/pane.h"

// What one view shows at a pixel; a miss where it is masked or covered.
Hit pick_pixel(const Picker *picker, const Pane *pane, Pixel at);
// As pick_pixel, unless that finds no selectable entity and one shows within `reach` pixels. Then
// it is the nearest such, and *at moves to where it shows.
Hit pick_near_pixel(const Picker *picker, const Pane *pane, Pixel *at, double tolerance);

// view_screen_bounds for an entity.
Rect pick_cover(const Scene *scene, const View *view, Slot slot, double slack);

typedef struct {
    bool shows;
    Point point;  // where it shows, as near its middle as a coarse search finds
    Slot blocker; // otherwise an entity in front of it, or NO_SLOT if it is out of view
} ScreenLocation;

// What else lies over the pane.
typedef struct {
    bool (*covers)(const void *context, Pixel at);
    const void *context;
} ScreenMask;

ScreenLocation pick_find(const Picker *picker, const Pane *pane, ScreenMask mask, Slot slot);

// Visits each pixel of a rectangle once, from its centre on ever finer grids, until `visit` returns
// true. Anything but a sliver is met within the first few.
bool scan_rect(Rect rect, bool (*visit)(void *context, int x, int y), void *context);
