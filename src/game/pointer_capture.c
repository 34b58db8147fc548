#include "game/pointer_capture.h"

static SelectorContext selector_context_in(const GestureContext *context, const Layout *layout,
                                           ViewName view) {
    // The game adds no entities, so this cannot fail.
    picker_update(context->picker, context->scene);
    return (SelectorContext){
        context->picker,
        layout_pane(layout, view),
        context->window_camera.settings->select,
        context->modifiers,
        context->moment,
        context->window_camera.settings->behavior.overlap_rules.keeps_specks,
        level_teams(context->window_camera.level, context->window_camera.settings)};
}

static PointerCapture pointer_capture_at(const GestureContext *context, const Layout *layout,
                                         Point point) {
    PointerCapture capture = {.view = layout_view_at(layout, layout_pixel(layout, point))};
    if (capture.view != VIEW_MINIMAP) {
        SelectorContext selector_context = selector_context_in(context, layout, capture.view);
        capture.press = press_down(&selector_context, point);
    }
    return capture;
}

PointerCapture pointer_capture_down(const GestureContext *context, Point point) {
    Layout layout = window_camera_layout(&context->window_camera);
    PointerCapture capture = pointer_capture_at(context, &layout, point);
    capture.is_anchored =
        context->window_camera.settings->behavior.anchors_boxes && capture.view == VIEW_MAIN &&
        window_camera_place_at(&context->window_camera, context->picker, point, &capture.anchor);
    capture.camera = capture.path_camera = *context->window_camera.camera;
    capture.pressed = point;
    pointer_capture_move(context, &capture, point);
    return capture;
}

void pointer_capture_move(const GestureContext *context, PointerCapture *capture, Point point) {
    if (capture->view == VIEW_MINIMAP)
        window_camera_follow_map(&context->window_camera, point);
    else
        press_move(&capture->press, point);
}

void pointer_capture_extend_path(const GestureContext *context, PointerCapture *capture,
                                 Point point) {
    if (context->window_camera.settings->select.shape == DRAG_LASSO)
        *context->lacks_memory |= !selector_extend_path(context->selector, &capture->press, point);
}

// Finds the ground under the points that were drawn since the camera last moved.
static bool anchor_new_points(const GestureContext *context, PointerCapture *capture) {
    WindowCamera as_drawn = context->window_camera;
    as_drawn.camera = &capture->path_camera;
    if (!ARRAY_RESERVE(context->path_anchors, capture->press.path_count))
        return false;
    for (; capture->anchor_count < capture->press.path_count; capture->anchor_count++) {
        PathAnchor *anchor = &context->path_anchors->items[capture->anchor_count];
        anchor->is_set = window_camera_terrain_at(
            &as_drawn, context->selector->path.items[capture->anchor_count], &anchor->place);
    }
    return true;
}

static Point point_of_anchor(const WindowCamera *window_camera, const Layout *layout, Vec3 anchor) {
    const double furthest = 1e5; // in points; a corner beside the eye projects almost to infinity
    const View *view = &layout->views[VIEW_MAIN];
    // An anchor that the camera has passed is brought just in front of it.
    double depth = plane_distance(view->w, vec3_sub(anchor, view->eye));
    Pixel at = view_pixel_of(view, vec3_along(anchor, camera_forward(window_camera->camera),
                                              greater(CAMERA_NEAR - depth, 0)));
    return (Point){clamp(at.x / layout->size.scale - 0.5, -furthest, furthest),
                   clamp(at.y / layout->size.scale - 0.5, -furthest, furthest)};
}

// The corner follows only once the press is a box, so that a click during a pan stays a click.
void pointer_capture_follow_camera(const GestureContext *context, PointerCapture *capture) {
    const WindowCamera *window_camera = &context->window_camera;
    Press *press = &capture->press;
    if (!capture->is_anchored || press->state != PRESS_BOX)
        return;
    Layout layout = window_camera_layout(window_camera);
    press->has_scrolled = !camera_equal(window_camera->camera, &capture->camera);
    press->start = press->has_scrolled ? point_of_anchor(window_camera, &layout, capture->anchor)
                                       : capture->pressed;
    if (camera_equal(window_camera->camera, &capture->path_camera))
        return;
    *context->lacks_memory |= !anchor_new_points(context, capture);
    capture->path_camera = *window_camera->camera;
    for (size_t i = 1; i < capture->anchor_count; i++) // the first point is the press's start
        if (context->path_anchors->items[i].is_set)
            context->selector->path.items[i] =
                point_of_anchor(window_camera, &layout, context->path_anchors->items[i].place);
}

void pointer_capture_up(const GestureContext *context, PointerCapture *capture, Point point) {
    if (capture->view == VIEW_MINIMAP) {
        selector_forget_click(context->selector);
    } else if (pointer_capture_is_held(capture)) {
        Layout layout = window_camera_layout(&context->window_camera);
        SelectorContext selector_context = selector_context_in(context, &layout, capture->view);
        *context->lacks_memory |= !selector_release(context->selector, context->scene,
                                                    &selector_context, &capture->press, point);
    }
    *capture = (PointerCapture){0};
}

Slot pointer_capture_preview(const GestureContext *context, const Layout *layout,
                             const PointerCapture *capture, Point point) {
    PointerCapture pending =
        pointer_capture_is_held(capture) ? *capture : pointer_capture_at(context, layout, point);
    SelectorContext selector_context = selector_context_in(context, layout, pending.view);
    *context->lacks_memory |=
        !selector_preview(context->selector, &selector_context, &pending.press, point);
    return pending.press.state == PRESS_CLICK ? pending.press.target : NO_SLOT;
}
