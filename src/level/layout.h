// Where the main view, the mirror and the minimap lie in the window.
#pragma once

#include "core/scene/pane.h"
#include "input/event.h"
#include "level/camera.h"
#include "level/settings.h"

// In drawing order: a later view covers an earlier one.
typedef enum { VIEW_MAIN, VIEW_MIRROR, VIEW_MINIMAP, VIEW_COUNT } ViewName;

typedef struct {
    View views[VIEW_COUNT];
    bool shown[VIEW_COUNT]; // none in a minimised window
    WindowSize size;
} Layout;

// `mapped` is the part of the world that the minimap shows.
Layout layout_make(const Camera *camera, const Settings *settings, WindowSize size,
                   const Bounds *mapped);
// The topmost view whose shape holds the pixel, or else the main view.
ViewName layout_view_at(const Layout *layout, Pixel at);

Pane layout_pane(const Layout *layout, ViewName name);

static inline Pixel layout_pixel(const Layout *layout, Point point) {
    return point_pixel(point, layout->size.scale);
}
