#include "game/pointer.h"

#define EDGE_POINTS 8

static bool is_over_window(const Pointer *pointer, WindowSize size) {
    return pointer->inside &&
           rect_has((Rect){0, 0, size.width, size.height}, point_pixel(pointer->point, 1));
}

void pointer_move(Pointer *pointer, const Reach *reach, Point point) {
    if (pointer->buttons[BUTTON_MIDDLE])
        viewer_drag(&reach->viewer, pointer->point, point);
    pointer->point = point;
    pointer->inside = true;
    grip_move(reach, &pointer->grip, point);
}

bool pointer_down(Pointer *pointer, const Reach *reach, Button button) {
    if (pointer->buttons[button] || !is_over_window(pointer, reach->viewer.size))
        return false;
    pointer->buttons[button] = true;
    if (button == BUTTON_LEFT)
        pointer->grip = grip_down(reach, pointer->point);
    return true;
}

void pointer_up(Pointer *pointer, const Reach *reach, Button button) {
    pointer->buttons[button] = false;
    if (button == BUTTON_LEFT)
        grip_up(reach, &pointer->grip, pointer->point);
}

void pointer_wheel(const Pointer *pointer, const Viewer *viewer, double steps) {
    viewer_zoom_at(viewer, steps, pointer->inside ? pointer->point : (Point){-1, -1});
}

// Not during a drag that would have the scene slide from under it.
SteeringInput pointer_edge_scroll(const Pointer *pointer, WindowSize size) {
    if (!is_over_window(pointer, size) ||
        (pointer->buttons[BUTTON_LEFT] && !pointer->grip.is_anchored) ||
        pointer->buttons[BUTTON_MIDDLE])
        return (SteeringInput){0};
    Point at = pointer->point;
    return (SteeringInput){.forward = (at.y < EDGE_POINTS) - (at.y >= size.height - EDGE_POINTS),
                           .right = (at.x >= size.width - EDGE_POINTS) - (at.x < EDGE_POINTS)};
}
