#include "game/marks.h"

enum { RING_SEGMENTS = 32 };

// Sizes, in window points.
#define MARKER_RADIUS 26 // at first, in the main view
#define INSET_MARKER_RADIUS 10
#define LASSO_WIDTH 2.0
#define RIM_WIDTH 4
// The marker ends at the first share of its radius; the second is what it loses.
#define MARKER_FINAL_SHARE 0.35
#define MARKER_SHRINK_SHARE 0.65
#define BOX_FILL_OPACITY 0.12
#define BOX_EDGE_OPACITY 0.55

static const Color BOX_COLOR = {150, 255, 170, 255};
static const Color REMOVING_BOX_COLOR = {255, 120, 105, 255};
static const Color RIM_COLOR = {16, 20, 26, 255};
static const Color RIM_LIGHT = {214, 222, 232, 255};

static Color faded(Color color, double opacity) {
    color.a = (uint8_t)(255 * opacity);
    return color;
}

void marks_add_box(const Frame *frame, ViewName view, Point start, bool removes) {
    const Layout *layout = &frame->layout;
    Overlay *overlay = frame->overlay;
    Rect box = points_rect(start, frame->input_display.pointer, layout->size.scale);
    Color color = removes ? REMOVING_BOX_COLOR : BOX_COLOR;
    int layer = (int)view;
    overlay_add_box(overlay, layer, box, 0, 0, faded(color, BOX_FILL_OPACITY));
    int line = (int)greater(round(layout->size.scale), 1);
    // The dark line keeps it legible on grass and on sand.
    overlay_add_box(overlay, layer, rect_grown(box, line), 0, line,
                    faded(RIM_COLOR, BOX_EDGE_OPACITY));
    overlay_add_box(overlay, layer, box, 0, line, color);
}

// All but the closing line.
static void add_path(const Frame *frame, ViewName view, const PointList *path, double points,
                     Color color) {
    double scale = frame->layout.size.scale;
    for (size_t i = 1; i < path->count; i++)
        overlay_add_line(frame->overlay, (int)view, point_pixel(path->items[i - 1], scale),
                         point_pixel(path->items[i], scale), points * scale, color);
}

void marks_add_lasso(const Frame *frame, ViewName view, const PointList *path, bool removes) {
    Color color = removes ? REMOVING_BOX_COLOR : BOX_COLOR;
    Point ends[] = {path->items[0], path->items[path->count - 1]};
    add_path(frame, view, &(PointList){.items = ends, .count = 2}, 1,
             faded(color, BOX_EDGE_OPACITY));
    add_path(frame, view, path, LASSO_WIDTH + 2, faded(RIM_COLOR, BOX_EDGE_OPACITY));
    add_path(frame, view, path, LASSO_WIDTH, color);
}

// A ring on the ground that closes in on the goal, the same size on screen from any distance.
static void add_marker(const Layout *layout, ViewName name, Vec3 goal, double left,
                       Overlay *overlay) {
    const View *view = &layout->views[name];
    double scale = layout->size.scale;
    double depth = plane_distance(view->w, vec3_sub(goal, view->eye));
    double share = MARKER_FINAL_SHARE + MARKER_SHRINK_SHARE * left * left;
    double points = (name == VIEW_MAIN ? MARKER_RADIUS : INSET_MARKER_RADIUS) * share;
    double radius = points * scale * depth / view_magnification(view);
    Pixel ring[RING_SEGMENTS], center;
    for (int i = 0; i < RING_SEGMENTS; i++) {
        double angle = 2 * PI * i / RING_SEGMENTS;
        Vec3 point = vec3_along(goal, (Vec3){cos(angle), 0, sin(angle)}, radius);
        if (!view_project(view, point, &ring[i]))
            return;
    }
    for (int i = 0; i < RING_SEGMENTS; i++)
        overlay_add_line(overlay, (int)name, ring[i], ring[(i + 1) % RING_SEGMENTS],
                         (1 + 2 * left) * scale, BOX_COLOR);
    if (view_project(view, goal, &center))
        overlay_add_disc(overlay, (int)name, center, 2 * scale, BOX_COLOR);
}

// The rim lies outside the inset, where it hides the stencil's jagged edge and nothing that can be
// picked.
static void add_rim(const Region *region, double scale, Overlay *overlay) {
    int width = (int)lround(RIM_WIDTH * scale), light = MAX(width / 2, 1);
    double radius = region_box(region).corner_radius;
    overlay_add_box(overlay, LAYER_WINDOW, rect_grown(region->rect, width), radius + width,
                    width + 0.75, RIM_COLOR);
    overlay_add_box(overlay, LAYER_WINDOW, rect_grown(region->rect, light), radius + light, light,
                    RIM_LIGHT);
}

void marks_add_order(const Frame *frame, Vec3 goal, double left) {
    for (ViewName name = VIEW_MAIN; name < VIEW_COUNT; name++)
        if (frame->layout.shown[name])
            add_marker(&frame->layout, name, goal, left, frame->overlay);
}

void marks_add_rims(const Frame *frame) {
    for (ViewName name = VIEW_MIRROR; name < VIEW_COUNT; name++)
        if (frame->layout.shown[name])
            add_rim(&frame->layout.views[name].region, frame->layout.size.scale, frame->overlay);
}
