#include "game/pointer.h"

#include "game/press.h"

#define EDGE_POINTS 8

void pointer_drag_camera(Game *game, Point from, Point to) {
    Layout layout = game_layout(game);
    Steering steering = game_steering(game);
    if (layout.shown[VIEW_MAIN])
        steer_drag(&steering, &layout.views[VIEW_MAIN], layout_pixel(&layout, from),
                   layout_pixel(&layout, to));
}

// Over an inset or outside the window, no ground is under the point: zoom straight ahead.
void pointer_zoom_at(Game *game, double steps, Point point) {
    Layout layout = game_layout(game);
    const View *view = &layout.views[VIEW_MAIN];
    Pixel at = layout_pixel(&layout, point);
    Ray towards = {.direction = camera_forward(&game->camera)};
    if (rect_has(view->region.rect, at) && layout_view_at(&layout, at) == VIEW_MAIN)
        towards = view_ray(view, at);
    Steering steering = game_steering(game);
    steer_zoom(&steering, steps, &towards);
}

void pointer_wheel(Game *game, double steps) {
    const Pointer *pointer = &game->input.pointer;
    pointer_zoom_at(game, steps, pointer->inside ? pointer->point : (Point){-1, -1});
}

void pointer_move(Game *game, Point point) {
    Pointer *pointer = &game->input.pointer;
    if (pointer->buttons[BUTTON_MIDDLE])
        pointer_drag_camera(game, pointer->point, point);
    pointer->point = point;
    pointer->inside = true;
    press_move(game, &pointer->press, point);
}

static bool is_over_window(const Input *input) {
    Point point = input->pointer.point;
    return input->pointer.inside && rect_has((Rect){0, 0, input->size.width, input->size.height},
                                             (Pixel){point.x + 0.5, point.y + 0.5});
}

static bool is_on_floor(const Level *level, Vec3 point) {
    if (level->floor == NO_SLOT)
        return true;
    Bounds floor = scene_bounds_of(&level->scene, level->floor);
    return point.x >= floor.low[0] && point.x <= floor.high[0] && point.z >= floor.low[2] &&
           point.z <= floor.high[2];
}

// An order goes to the ground under the pointer, even where an entity stands before it.
static void give_order(Game *game) {
    Layout layout = game_layout(game);
    Pixel at = layout_pixel(&layout, game->input.pointer.point);
    const View *view = &layout.views[layout_view_at(&layout, at)];
    if (!region_has(&view->region, at))
        return;
    Ray ray = view_ray(view, at);
    Vec3 goal;
    size_t ordered = 0;
    if (level_ground_point(game->level, &ray, &goal) && is_on_floor(game->level, goal))
        game->lacks_memory |=
            !orders_give(&game->orders, game->level, game_picker(game), goal, &ordered);
    if (ordered) {
        game->marker = goal;
        game->marker_ticks = MARKER_TICKS;
    }
}

void pointer_down(Game *game, Button button) {
    Pointer *pointer = &game->input.pointer;
    if (pointer->buttons[button] || !is_over_window(&game->input))
        return;
    pointer->buttons[button] = true;
    if (button == BUTTON_LEFT)
        pointer->press = press_begin(game, pointer->point);
    else if (button == BUTTON_RIGHT)
        give_order(game);
}

void pointer_up(Game *game, Button button) {
    Pointer *pointer = &game->input.pointer;
    pointer->buttons[button] = false;
    if (button == BUTTON_LEFT && pointer->press.state != PRESS_NONE) {
        press_release(game, &pointer->press, pointer->point);
        pointer->press.state = PRESS_NONE;
    }
}

// Not during a drag, which would slide the scene from under the box.
SteeringInput pointer_edge_scroll(const Game *game) {
    const Input *input = &game->input;
    const Pointer *pointer = &input->pointer;
    if (!game->settings.edge_scroll || input->blurred || !is_over_window(input) ||
        pointer->buttons[BUTTON_LEFT] || pointer->buttons[BUTTON_MIDDLE])
        return (SteeringInput){0};
    Point at = pointer->point;
    return (SteeringInput){
        .forward = (at.y < EDGE_POINTS) - (at.y >= input->size.height - EDGE_POINTS),
        .right = (at.x >= input->size.width - EDGE_POINTS) - (at.x < EDGE_POINTS)};
}
