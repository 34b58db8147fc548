#include "game/mouse.h"

// The width of the strip that scrolls, along each edge of the window.
#define EDGE_POINTS 8

static bool is_over_window(const Mouse *mouse, WindowSize size) {
    return mouse->inside &&
           rect_has((Rect){0, 0, size.width, size.height}, point_pixel(mouse->point, 1));
}

void mouse_move(Mouse *mouse, const GestureContext *context, Point point) {
    if (mouse->buttons[BUTTON_MIDDLE])
        window_camera_drag(&context->window_camera, mouse->point, point);
    mouse->point = point;
    mouse->inside = true;
    pointer_capture_move(context, &mouse->capture, point);
    pointer_capture_extend_path(context, &mouse->capture, point);
}

bool mouse_down(Mouse *mouse, const GestureContext *context, Button button) {
    if (mouse->buttons[button] || !is_over_window(mouse, context->window_camera.size))
        return false;
    mouse->buttons[button] = true;
    if (button == BUTTON_LEFT)
        mouse->capture = pointer_capture_down(context, mouse->point);
    return true;
}

void mouse_up(Mouse *mouse, const GestureContext *context, Button button) {
    mouse->buttons[button] = false;
    if (button == BUTTON_LEFT)
        pointer_capture_up(context, &mouse->capture, mouse->point);
}

void mouse_wheel(const Mouse *mouse, const WindowCamera *window_camera, double steps) {
    window_camera_zoom_at(window_camera, steps, mouse->inside ? mouse->point : (Point){-1, -1});
}

CameraAxes mouse_edge_scroll(const Mouse *mouse, WindowSize size) {
    // The scene must not slide from under a drag, unless that is a box anchored to the ground.
    bool is_dragging = mouse->buttons[BUTTON_MIDDLE] ||
                       (mouse->buttons[BUTTON_LEFT] && !mouse->capture.is_anchored);
    if (!is_over_window(mouse, size) || is_dragging)
        return (CameraAxes){0};
    Point at = mouse->point;
    return (CameraAxes){.forward = (at.y < EDGE_POINTS) - (at.y >= size.height - EDGE_POINTS),
                        .right = (at.x >= size.width - EDGE_POINTS) - (at.x < EDGE_POINTS)};
}
