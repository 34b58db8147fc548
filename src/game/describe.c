#include "game/describe.h"

#include "core/pick/bvh_frustum.h"
#include "game/map_marks.h"
#include "game/marks.h"
#include "game/trails.h"
#include "level/sun.h"

static InputDisplay input_display_of(const InputState *input) {
    const bool *buttons = input->mouse.buttons;
    InputDisplay input_display = {.has_pointer = input->mouse.inside,
                                  .is_pressing = buttons[BUTTON_LEFT] || buttons[BUTTON_MIDDLE] ||
                                                 buttons[BUTTON_RIGHT],
                                  .pointer = input->mouse.point,
                                  .finger_count = input->touches.count,
                                  .keys_down = input->keyboard.down};
    for (int i = 0; i < input_display.finger_count; i++)
        input_display.fingers[i] = input->touches.fingers[i].point;
    return input_display;
}

static bool has_nothing_in_view(const Picker *picker, const View *view) {
    Frustum frustum = view_frustum(view, view->region.rect);
    BvhFrustumTraversal traversal;
    BvhSpan span;
    bvh_frustum_start(&traversal, &picker->bvh, &frustum);
    return picker->scene->count && !bvh_frustum_next(&traversal, &span);
}

// Whether an entity whose pose is changing may show in a view, or cast a shadow into it.
static bool shows_moving_pose(const Frame *frame, ViewName name) {
    const Scene *scene = frame->picker->scene;
    const View *view = &frame->layout.views[name];
    Bounds world = picker_bounds(frame->picker);
    Frustum frustum = frame->settings->shadows
                          ? frustum_with_casters(view, &world, sun_direction(frame->settings))
                          : view_frustum(view, view->region.rect);
    BvhFrustumTraversal traversal;
    bvh_frustum_start(&traversal, &frame->picker->bvh, &frustum);
    for (BvhSpan span; bvh_frustum_next(&traversal, &span);)
        for (uint32_t i = 0; i < span.count; i++)
            if (scene_is_alive(scene, span.items[i]) &&
                animator_is_animating(frame->level->animator, scene, span.items[i]))
                return true;
    return false;
}

Frame game_describe(Game *game, const Camera *camera) {
    Frame frame = {.level = game->level,
                   .picker = game_picker(game),
                   .settings = &game->settings,
                   .tick = game->tick,
                   .layout = game_layout(game),
                   .preview = &game->selector.targets,
                   .overlay = &game->overlay,
                   .groups = game->groups.members,
                   .shows_clip = !game->settings.behavior.names_only_stepped_clips ||
                                 game_is_stepping_clips(game),
                   .shows_help = game->show_help,
                   .input_display = input_display_of(&game->input)};
    frame.panels = game_panels(game, &frame.layout);
    frame.hovered = game_preview(game, &frame.layout, &frame.panels);
    if (camera && !camera_equal(camera, &game->camera))
        frame.layout =
            layout_make(camera, &game->settings, game->input.size, &game->level->minimap_bounds);
    frame.has_nothing_in_view = frame.layout.shown[VIEW_MAIN] &&
                                has_nothing_in_view(frame.picker, &frame.layout.views[VIEW_MAIN]);

    for (ViewName name = VIEW_MAIN; game->level->animator && name < VIEW_COUNT; name++)
        frame.has_moving_pose |= game->level->scene.posed_count && frame.layout.shown[name] &&
                                 shows_moving_pose(&frame, name);

    overlay_clear(frame.overlay);
    map_marks_add(&frame);
    const PlayerOrders *orders = &game->orders;
    Vec3 ends[2] = {orders->anchor};
    trails_add(&frame, orders);
    if (orders->is_aiming && orders->is_line &&
        window_camera_place_at(&(WindowCamera){.camera = &game->camera,
                                               .settings = &game->settings,
                                               .level = game->level,
                                               .size = game->input.size},
                               frame.picker, game->input.mouse.point, &ends[1]))
        trails_add_line(&frame, ends);
    if (orders->marker_ticks)
        marks_add_order(&frame, order_goal(&orders->last),
                        (double)orders->marker_ticks / MARKER_TICKS);
    marks_add_rims(&frame);
    const PointerCapture *capture = &game->input.mouse.capture;
    bool removes = game_modifiers(game) & MODIFIER_CTRL;
    if (capture->press.state == PRESS_BOX && game->settings.select.shape == DRAG_BOX)
        marks_add_box(&frame, capture->view, capture->press.start, removes);
    else if (capture->press.state == PRESS_BOX &&
             selector_close_path(&game->selector, &capture->press, game->input.mouse.point, 1))
        marks_add_lasso(&frame, capture->view, &game->selector.path, removes);
    return frame;
}
