// The viewports: where the main view, the rear-view mirror and the minimap lie in the window.
#pragma once

#include "core/scene/pane.h"
#include "input/event.h"
#include "level/camera.h"
#include "level/settings.h"

// In drawing order: a later view covers an earlier one.
typedef enum { VIEW_MAIN, VIEW_MIRROR, VIEW_MINIMAP, VIEW_COUNT } ViewName;

typedef struct {
    View views[VIEW_COUNT];
    bool shown[VIEW_COUNT]; // all false in a minimised window
    WindowSize size;
} Layout;

// Lays the views out for a window of `size`. `mapped` is the part of the world that the minimap
// shows.
Layout layout_make(const Camera *camera, const Settings *settings, WindowSize size,
                   const Bounds *mapped);
// Returns the topmost view whose shape contains the pixel, or else the main view.
ViewName layout_view_at(const Layout *layout, Pixel at);

// Returns a view for picking, with the regions of the views that cover it.
Pane layout_pane(const Layout *layout, ViewName name);

// Converts a position in points to pixels.
static inline Pixel layout_pixel(const Layout *layout, Point point) {
    return point_pixel(point, layout->size.scale);
}
