#include "game/touch.h"

static Finger *find_finger(Touches *touches, int id) {
    for (int i = 0; i < touches->count; i++)
        if (touches->fingers[i].id == id)
            return &touches->fingers[i];
    return NULL;
}

void touch_down(Touches *touches, const PointerContext *pointer_context, int id, Point point) {
    if (find_finger(touches, id) || touches->count == MAX_FINGERS ||
        window_is_empty(pointer_context->camera_input.size))
        return;
    touches->fingers[touches->count++] = (Finger){id, point};
    touches->capture =
        touches->count == 1 ? pointer_capture_down(pointer_context, point) : (PointerCapture){0};
}

static Point midway(Point a, Point b) {
    return (Point){(a.x + b.x) / 2, (a.y + b.y) / 2};
}

// The ground between the fingers stays between them, and spreads as they do.
static void pinch(const CameraInput *camera_input, Point from, Point to, Point other) {
    double before = point_distance(from, other), after = point_distance(to, other);
    if (before < 1 || after < 1)
        return;
    if (camera_input->settings->camera_mode == CAMERA_RTS)
        camera_input_drag(camera_input, midway(from, other), midway(to, other));
    camera_input_zoom_at(camera_input, log(before / after) / log(ZOOM_STEP), midway(to, other));
}

static void drag(PointerCapture *capture, const PointerContext *pointer_context, Point from,
                 Point to) {
    // The ground catches up with the way that the finger went while it might have been a tap.
    if (capture->press.state == PRESS_CLICK)
        from = capture->press.start;
    pointer_capture_move(pointer_context, capture, to);
    if (capture->press.state == PRESS_BOX || !pointer_capture_is_held(capture))
        camera_input_drag(&pointer_context->camera_input, from, to);
}

void touch_move(Touches *touches, const PointerContext *pointer_context, int id, Point point) {
    Finger *finger = find_finger(touches, id);
    if (!finger || point_distance(finger->point, point) == 0)
        return;
    if (touches->count == 1)
        drag(&touches->capture, pointer_context, finger->point, point);
    else if (finger < touches->fingers + 2)
        pinch(&pointer_context->camera_input, finger->point, point,
              touches->fingers[finger == touches->fingers].point);
    finger->point = point;
}

void touch_up(Touches *touches, const PointerContext *pointer_context, int id, Point point) {
    Finger *finger = find_finger(touches, id);
    if (!finger)
        return;
    touch_move(touches, pointer_context, id, point);
    if (touches->capture.press.state == PRESS_CLICK)
        pointer_capture_up(pointer_context, &touches->capture, point);
    touches->capture = (PointerCapture){0};
    *finger = touches->fingers[--touches->count];
}
