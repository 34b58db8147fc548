#include "level/layout.h"

#define INSET_MARGIN 14.0 // points
#define MIRROR_ASPECT 2.6
// The mirror's greatest size, as fractions of the window's width and height.
#define MIRROR_MAX_WIDTH 0.34
#define MIRROR_MAX_HEIGHT 0.22
// Fractions of the window's shorter side.
#define MINIMAP_SIDE 0.3
#define MAX_MARGIN 0.04

static Rect rect_at(double left, double top, double width, double height) {
    int x = (int)lround(left), y = (int)lround(top);
    return (Rect){x, y, x + (int)lround(width), y + (int)lround(height)};
}

// An orthographic view straight down on all of `bounds`, with -Z at the top. The region is square.
static View view_from_above(const Bounds *bounds, Region region) {
    Vec3 size = bounds_size(bounds);
    double radius = greater(greater(size.x, size.z) / 2, 1e-3);
    double half_depth = size.y / 2 + radius / 8;
    return (View){.region = region,
                  .eye = bounds_center(bounds),
                  .x = {{1 / radius, 0, 0}, 0},
                  .y = {{0, 0, -1 / radius}, 0},
                  .z = {{0, -1 / half_depth, 0}, 0},
                  .w = {{0, 0, 0}, 1}};
}

static View mirror_view(const Camera *camera, Rect frame, double margin) {
    double width =
        lesser(frame.right * MIRROR_MAX_WIDTH, frame.bottom * MIRROR_MAX_HEIGHT * MIRROR_ASPECT);
    Rect rect = rect_at((frame.right - width) / 2, margin, width, width / MIRROR_ASPECT);
    Camera behind = *camera;
    behind.heading += PI;
    View view = view_from_camera(&behind, (Region){rect, SHAPE_ROUNDED});
    return view_mirrored(&view);
}

static View minimap_view(const Bounds *mapped, Rect frame, double margin) {
    double side = round(MINIMAP_SIDE * MIN(frame.right, frame.bottom));
    Rect rect = rect_at(frame.right - margin - side, frame.bottom - margin - side, side, side);
    return view_from_above(mapped, (Region){rect, SHAPE_CIRCLE});
}

Layout layout_make(const Camera *camera, const Settings *settings, WindowSize size,
                   const Bounds *mapped) {
    Rect frame = {0, 0, window_pixel_width(size), window_pixel_height(size)};
    double margin = lesser(INSET_MARGIN * size.scale, MAX_MARGIN * MIN(frame.right, frame.bottom));
    Layout layout = {.size = size};
    layout.views[VIEW_MAIN] = view_from_camera(camera, (Region){frame, settings->view_shape});
    if (settings->mirror)
        layout.views[VIEW_MIRROR] = mirror_view(camera, frame, margin);
    if (settings->minimap)
        layout.views[VIEW_MINIMAP] = minimap_view(mapped, frame, margin);
    for (int i = 0; i < VIEW_COUNT; i++)
        layout.shown[i] = !rect_is_empty(layout.views[i].region.rect);
    return layout;
}

ViewName layout_view_at(const Layout *layout, Pixel at) {
    ViewName name = VIEW_MINIMAP;
    while (name != VIEW_MAIN && !region_has(&layout->views[name].region, at))
        name--;
    return name;
}

Pane layout_pane(const Layout *layout, ViewName name) {
    Pane pane = {.view = layout->views[name], .scale = layout->size.scale};
    for (ViewName above = name + 1; above < VIEW_COUNT; above++)
        pane.covers[above - name - 1] = layout->views[above].region;
    return pane;
}
