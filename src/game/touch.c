#include "game/touch.h"

static Finger *find_finger(Touches *touches, int id) {
    for (int i = 0; i < touches->count; i++)
        if (touches->fingers[i].id == id)
            return &touches->fingers[i];
    return NULL;
}

void touch_down(Touches *touches, const GestureContext *context, int id, Point point) {
    if (find_finger(touches, id) || touches->count == MAX_FINGERS ||
        window_is_empty(context->window_camera.size))
        return;
    touches->fingers[touches->count++] = (Finger){id, point};
    touches->capture =
        touches->count == 1 ? pointer_capture_down(context, point) : (PointerCapture){0};
}

static Point midway(Point a, Point b) {
    return (Point){(a.x + b.x) / 2, (a.y + b.y) / 2};
}

// The ground between the fingers stays between them, and spreads as they do.
static void pinch(const WindowCamera *window_camera, Point from, Point to, Point other) {
    double before = point_distance(from, other), after = point_distance(to, other);
    if (before < 1 || after < 1)
        return;
    if (window_camera->settings->camera_mode == CAMERA_RTS)
        window_camera_drag(window_camera, midway(from, other), midway(to, other));
    window_camera_zoom_at(window_camera, log(before / after) / log(ZOOM_STEP), midway(to, other));
}

static void drag(PointerCapture *capture, const GestureContext *context, Point from, Point to) {
    // The camera stayed still while this might have been a tap, so its drag starts from the press.
    if (capture->press.state == PRESS_CLICK)
        from = capture->press.start;
    pointer_capture_move(context, capture, to);
    if (capture->press.state == PRESS_BOX || !pointer_capture_is_held(capture))
        window_camera_drag(&context->window_camera, from, to);
}

void touch_move(Touches *touches, const GestureContext *context, int id, Point point) {
    Finger *finger = find_finger(touches, id);
    if (!finger || point_distance(finger->point, point) == 0)
        return;
    if (touches->count == 1)
        drag(&touches->capture, context, finger->point, point);
    else if (finger < touches->fingers + 2) // only the first two pinch, each against the other
        pinch(&context->window_camera, finger->point, point,
              touches->fingers[finger == touches->fingers].point);
    finger->point = point;
}

void touch_up(Touches *touches, const GestureContext *context, int id, Point point) {
    Finger *finger = find_finger(touches, id);
    if (!finger)
        return;
    touch_move(touches, context, id, point);
    if (touches->capture.press.state == PRESS_CLICK)
        pointer_capture_up(context, &touches->capture, point);
    touches->capture = (PointerCapture){0};
    *finger = touches->fingers[--touches->count];
}
