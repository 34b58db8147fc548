#include "game/touch.h"

static Finger *find_finger(Touches *touches, int id) {
    for (int i = 0; i < touches->count; i++)
        if (touches->fingers[i].id == id)
            return &touches->fingers[i];
    return NULL;
}

void touch_down(Touches *touches, const Reach *reach, int id, Point point) {
    if (find_finger(touches, id) || touches->count == MAX_FINGERS ||
        window_is_empty(reach->viewer.size))
        return;
    touches->fingers[touches->count++] = (Finger){id, point};
    touches->grip = touches->count == 1 ? grip_down(reach, point) : (Grip){0};
}

static Point midway(Point a, Point b) {
    return (Point){(a.x + b.x) / 2, (a.y + b.y) / 2};
}

// The ground between the fingers stays between them, and spreads as they do.
static void pinch(const Viewer *viewer, Point from, Point to, Point other) {
    double before = point_distance(from, other), after = point_distance(to, other);
    if (before < 1 || after < 1)
        return;
    if (viewer->settings->camera_mode == CAMERA_RTS)
        viewer_drag(viewer, midway(from, other), midway(to, other));
    viewer_zoom_at(viewer, log(before / after) / log(ZOOM_STEP), midway(to, other));
}

static void drag(Grip *grip, const Reach *reach, Point from, Point to) {
    // The ground catches up with the way that the finger went while it might have been a tap.
    if (grip->press.state == PRESS_CLICK)
        from = grip->press.start;
    grip_move(reach, grip, to);
    if (grip->press.state == PRESS_BOX || !grip_is_held(grip))
        viewer_drag(&reach->viewer, from, to);
}

void touch_move(Touches *touches, const Reach *reach, int id, Point point) {
    Finger *finger = find_finger(touches, id);
    if (!finger || point_distance(finger->point, point) == 0)
        return;
    if (touches->count == 1)
        drag(&touches->grip, reach, finger->point, point);
    else if (finger < touches->fingers + 2)
        pinch(&reach->viewer, finger->point, point,
              touches->fingers[finger == touches->fingers].point);
    finger->point = point;
}

void touch_up(Touches *touches, const Reach *reach, int id, Point point) {
    Finger *finger = find_finger(touches, id);
    if (!finger)
        return;
    touch_move(touches, reach, id, point);
    if (touches->grip.press.state == PRESS_CLICK)
        grip_up(reach, &touches->grip, point);
    touches->grip = (Grip){0};
    *finger = touches->fingers[--touches->count];
}
