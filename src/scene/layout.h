// Where the main view, the mirror and the minimap lie in the window.
#pragma once

#include "base/event.h"
#include "scene/view.h"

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

static inline Pixel layout_pixel(const Layout *layout, Point point) {
    return (Pixel){(point.x + 0.5) * layout->size.scale, (point.y + 0.5) * layout->size.scale};
}

// The pixels of the points from one corner to the other, both included.
Rect layout_rect(const Layout *layout, Point a, Point b);
