#include "game/describe.h"

#include "core/pick/tree_sweep.h"
#include "game/marks.h"

static Hands hands_of(const Input *input) {
    const bool *buttons = input->pointer.buttons;
    Hands hands = {.has_pointer = input->pointer.inside,
                   .is_pressing =
                       buttons[BUTTON_LEFT] || buttons[BUTTON_MIDDLE] || buttons[BUTTON_RIGHT],
                   .pointer = input->pointer.point,
                   .finger_count = input->touches.count,
                   .keys_down = input->keyboard.down};
    for (int i = 0; i < hands.finger_count; i++)
        hands.fingers[i] = input->touches.fingers[i].point;
    return hands;
}

static bool has_nothing_in_view(const Picker *picker, const View *view) {
    Frustum frustum = view_frustum(view, view->region.rect);
    TreeSweep sweep;
    TreeSpan span;
    tree_sweep_start(&sweep, &picker->tree, &frustum);
    return picker->scene->count && !tree_sweep_next(&sweep, &span);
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
                   .shows_help = game->show_help,
                   .hands = hands_of(&game->input)};
    frame.hovered = game_preview(game, &frame.layout);
    if (camera && !camera_equal(camera, &game->camera))
        frame.layout = layout_make(camera, &game->settings, game->input.size, &game->level->mapped);
    frame.has_nothing_in_view = frame.layout.shown[VIEW_MAIN] &&
                                has_nothing_in_view(frame.picker, &frame.layout.views[VIEW_MAIN]);

    overlay_clear(frame.overlay);
    marks_add_map(&frame);
    if (game->marker_ticks)
        marks_add_order(&frame, game->marker, (double)game->marker_ticks / MARKER_TICKS);
    marks_add_rims(&frame);
    const Grip *grip = &game->input.pointer.grip;
    if (grip->press.state == PRESS_BOX)
        marks_add_box(&frame, grip->view, grip->press.start, game_modifiers(game) & MODIFIER_CTRL);
    return frame;
}
