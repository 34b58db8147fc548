#include "game/touch.h"

#include "game/pointer.h"
#include "game/press.h"

static Finger *find_finger(Touches *touches, int id) {
    for (int i = 0; i < touches->count; i++)
        if (touches->fingers[i].id == id)
            return &touches->fingers[i];
    return NULL;
}

void touch_down(Game *game, int id, Point point) {
    Touches *touches = &game->input.touches;
    if (find_finger(touches, id) || touches->count == MAX_FINGERS ||
        window_is_empty(game->input.size))
        return;
    touches->fingers[touches->count++] = (Finger){id, point};
    touches->press = touches->count == 1 ? press_begin(game, point) : (Press){PRESS_NONE};
}

static Point midway(Point a, Point b) {
    return (Point){(a.x + b.x) / 2, (a.y + b.y) / 2};
}

// The ground between the fingers stays between them, and spreads as they do.
static void pinch(Game *game, Point from, Point to, Point other) {
    double before = point_distance(from, other), after = point_distance(to, other);
    if (before < 1 || after < 1)
        return;
    if (game->settings.camera_mode == CAMERA_RTS)
        pointer_drag_camera(game, midway(from, other), midway(to, other));
    pointer_zoom_at(game, log(before / after) / log(ZOOM_STEP), midway(to, other));
}

static void drag(Game *game, Point from, Point to) {
    Press *press = &game->input.touches.press;
    // The ground catches up with the way that the finger went while it might have been a tap.
    if (press->state == PRESS_CLICK)
        from = press->start;
    press_move(game, press, to);
    if (press->state == PRESS_BOX || press->state == PRESS_NONE)
        pointer_drag_camera(game, from, to);
}

void touch_move(Game *game, int id, Point point) {
    Touches *touches = &game->input.touches;
    Finger *finger = find_finger(touches, id);
    if (!finger || point_distance(finger->point, point) == 0)
        return;
    if (touches->count == 1)
        drag(game, finger->point, point);
    else if (finger < touches->fingers + 2)
        pinch(game, finger->point, point, touches->fingers[finger == touches->fingers].point);
    finger->point = point;
}

void touch_up(Game *game, int id, Point point) {
    Touches *touches = &game->input.touches;
    Finger *finger = find_finger(touches, id);
    if (!finger)
        return;
    touch_move(game, id, point);
    if (touches->press.state == PRESS_CLICK)
        press_release(game, &touches->press, point);
    touches->press.state = PRESS_NONE;
    *finger = touches->fingers[--touches->count];
}
