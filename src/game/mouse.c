#include "game/mouse.h"

#define EDGE_POINTS 8

static bool is_over_window(const Pointer *pointer, WindowSize size) {
    return pointer->inside &&
           rect_has((Rect){0, 0, size.width, size.height}, point_pixel(pointer->point, 1));
}

void pointer_move(Pointer *pointer, const PointerContext *reach, Point point) {
    if (pointer->buttons[BUTTON_MIDDLE])
        camera_input_drag(&reach->camera_input, pointer->point, point);
    pointer->point = point;
    pointer->inside = true;
    pointer_capture_move(reach, &pointer->capture, point);
}

bool pointer_down(Pointer *pointer, const PointerContext *reach, Button button) {
    if (pointer->buttons[button] || !is_over_window(pointer, reach->camera_input.size))
        return false;
    pointer->buttons[button] = true;
    if (button == BUTTON_LEFT)
        pointer->capture = pointer_capture_down(reach, pointer->point);
    return true;
}

void pointer_up(Pointer *pointer, const PointerContext *reach, Button button) {
    pointer->buttons[button] = false;
    if (button == BUTTON_LEFT)
        pointer_capture_up(reach, &pointer->capture, pointer->point);
}

void pointer_wheel(const Pointer *pointer, const CameraInput *camera_input, double steps) {
    camera_input_zoom_at(camera_input, steps, pointer->inside ? pointer->point : (Point){-1, -1});
}

// Not during a drag that would have the scene slide from under it.
CameraAxes pointer_edge_scroll(const Pointer *pointer, WindowSize size) {
    if (!is_over_window(pointer, size) ||
        (pointer->buttons[BUTTON_LEFT] && !pointer->capture.is_anchored) ||
        pointer->buttons[BUTTON_MIDDLE])
        return (CameraAxes){0};
    Point at = pointer->point;
    return (CameraAxes){.forward = (at.y < EDGE_POINTS) - (at.y >= size.height - EDGE_POINTS),
                        .right = (at.x >= size.width - EDGE_POINTS) - (at.x < EDGE_POINTS)};
}
