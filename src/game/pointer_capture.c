#include "game/pointer_capture.h"

static SelectorContext context_in(const Reach *reach, const Layout *layout, ViewName view) {
    // The game adds no entities, so this cannot fail.
    picker_update(reach->picker, reach->scene);
    return (SelectorContext){reach->picker,
                             layout_pane(layout, view),
                             reach->viewer.settings->select,
                             reach->modifiers,
                             reach->moment,
                             reach->viewer.settings->conduct.overlap_rules.keeps_specks,
                             level_teams(reach->viewer.level, reach->viewer.settings)};
}

static Grip grip_at(const Reach *reach, const Layout *layout, Point point) {
    Grip grip = {.view = layout_view_at(layout, layout_pixel(layout, point))};
    if (grip.view != VIEW_MINIMAP) {
        SelectorContext context = context_in(reach, layout, grip.view);
        grip.press = press_down(&context, point);
    }
    return grip;
}

Grip grip_down(const Reach *reach, Point point) {
    Layout layout = viewer_layout(&reach->viewer);
    Grip grip = grip_at(reach, &layout, point);
    grip.is_anchored = reach->viewer.settings->conduct.anchors_boxes && grip.view == VIEW_MAIN &&
                       viewer_place_at(&reach->viewer, reach->picker, point, &grip.anchor);
    grip.camera = *reach->viewer.camera;
    grip.pressed = point;
    grip_move(reach, &grip, point);
    return grip;
}

void grip_move(const Reach *reach, Grip *grip, Point point) {
    if (grip->view == VIEW_MINIMAP)
        viewer_follow_map(&reach->viewer, point);
    else
        press_move(&grip->press, point);
}

// Only once it is a box, so that a click during a pan stays a click.
void grip_follow_camera(const Viewer *viewer, Grip *grip) {
    const double furthest = 1e5;
    if (!grip->is_anchored || grip->press.state != PRESS_BOX)
        return;
    grip->press.start = grip->pressed;
    grip->press.has_scrolled = !camera_equal(viewer->camera, &grip->camera);
    if (!grip->press.has_scrolled)
        return;
    Layout layout = viewer_layout(viewer);
    const View *view = &layout.views[VIEW_MAIN];
    // One that the camera has passed is brought just in front of it.
    double depth = plane_distance(view->w, vec3_sub(grip->anchor, view->eye));
    Pixel at = view_pixel_of(view, vec3_along(grip->anchor, camera_forward(viewer->camera),
                                              greater(CAMERA_NEAR - depth, 0)));
    grip->press.start = (Point){clamp(at.x / layout.size.scale - 0.5, -furthest, furthest),
                                clamp(at.y / layout.size.scale - 0.5, -furthest, furthest)};
}

void grip_up(const Reach *reach, Grip *grip, Point point) {
    if (grip->view == VIEW_MINIMAP) {
        selector_forget_click(reach->selector);
    } else if (grip_is_held(grip)) {
        Layout layout = viewer_layout(&reach->viewer);
        SelectorContext context = context_in(reach, &layout, grip->view);
        *reach->lacks_memory |=
            !selector_release(reach->selector, reach->scene, &context, &grip->press, point);
    }
    *grip = (Grip){0};
}

Slot grip_preview(const Reach *reach, const Layout *layout, const Grip *grip, Point point) {
    Grip pending = grip_is_held(grip) ? *grip : grip_at(reach, layout, point);
    SelectorContext context = context_in(reach, layout, pending.view);
    *reach->lacks_memory |= !selector_preview(reach->selector, &context, &pending.press, point);
    return pending.press.state == PRESS_CLICK ? pending.press.target : NO_SLOT;
}
