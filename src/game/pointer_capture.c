#include "game/pointer_capture.h"

static SelectorContext context_in(const PointerContext *pointer_context, const Layout *layout,
                                  ViewName view) {
    // The game adds no entities, so this cannot fail.
    picker_update(pointer_context->picker, pointer_context->scene);
    return (SelectorContext){
        pointer_context->picker,
        layout_pane(layout, view),
        pointer_context->camera_input.settings->select,
        pointer_context->modifiers,
        pointer_context->moment,
        pointer_context->camera_input.settings->behavior.overlap_rules.keeps_specks,
        level_teams(pointer_context->camera_input.level, pointer_context->camera_input.settings)};
}

static PointerCapture pointer_capture_at(const PointerContext *pointer_context,
                                         const Layout *layout, Point point) {
    PointerCapture capture = {.view = layout_view_at(layout, layout_pixel(layout, point))};
    if (capture.view != VIEW_MINIMAP) {
        SelectorContext context = context_in(pointer_context, layout, capture.view);
        capture.press = press_down(&context, point);
    }
    return capture;
}

PointerCapture pointer_capture_down(const PointerContext *pointer_context, Point point) {
    Layout layout = camera_input_layout(&pointer_context->camera_input);
    PointerCapture capture = pointer_capture_at(pointer_context, &layout, point);
    capture.is_anchored = pointer_context->camera_input.settings->behavior.anchors_boxes &&
                          capture.view == VIEW_MAIN &&
                          camera_input_place_at(&pointer_context->camera_input,
                                                pointer_context->picker, point, &capture.anchor);
    capture.camera = *pointer_context->camera_input.camera;
    capture.pressed = point;
    pointer_capture_move(pointer_context, &capture, point);
    return capture;
}

void pointer_capture_move(const PointerContext *pointer_context, PointerCapture *capture,
                          Point point) {
    if (capture->view == VIEW_MINIMAP)
        camera_input_follow_map(&pointer_context->camera_input, point);
    else
        press_move(&capture->press, point);
}

// Only once it is a box, so that a click during a pan stays a click.
void pointer_capture_follow_camera(const CameraInput *camera_input, PointerCapture *capture) {
    const double furthest = 1e5;
    if (!capture->is_anchored || capture->press.state != PRESS_BOX)
        return;
    capture->press.start = capture->pressed;
    capture->press.has_scrolled = !camera_equal(camera_input->camera, &capture->camera);
    if (!capture->press.has_scrolled)
        return;
    Layout layout = camera_input_layout(camera_input);
    const View *view = &layout.views[VIEW_MAIN];
    // One that the camera has passed is brought just in front of it.
    double depth = plane_distance(view->w, vec3_sub(capture->anchor, view->eye));
    Pixel at = view_pixel_of(view, vec3_along(capture->anchor, camera_forward(camera_input->camera),
                                              greater(CAMERA_NEAR - depth, 0)));
    capture->press.start = (Point){clamp(at.x / layout.size.scale - 0.5, -furthest, furthest),
                                   clamp(at.y / layout.size.scale - 0.5, -furthest, furthest)};
}

void pointer_capture_up(const PointerContext *pointer_context, PointerCapture *capture,
                        Point point) {
    if (capture->view == VIEW_MINIMAP) {
        selector_forget_click(pointer_context->selector);
    } else if (pointer_capture_is_held(capture)) {
        Layout layout = camera_input_layout(&pointer_context->camera_input);
        SelectorContext context = context_in(pointer_context, &layout, capture->view);
        *pointer_context->lacks_memory |= !selector_release(
            pointer_context->selector, pointer_context->scene, &context, &capture->press, point);
    }
    *capture = (PointerCapture){0};
}

Slot pointer_capture_preview(const PointerContext *pointer_context, const Layout *layout,
                             const PointerCapture *capture, Point point) {
    PointerCapture pending = pointer_capture_is_held(capture)
                                 ? *capture
                                 : pointer_capture_at(pointer_context, layout, point);
    SelectorContext context = context_in(pointer_context, layout, pending.view);
    *pointer_context->lacks_memory |=
        !selector_preview(pointer_context->selector, &context, &pending.press, point);
    return pending.press.state == PRESS_CLICK ? pending.press.target : NO_SLOT;
}
