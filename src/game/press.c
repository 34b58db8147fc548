#include "game/press.h"

#include "pick/box.h"

static Press press_at(Game *game, Point point) {
    Layout layout = game_layout(game);
    Pixel at = layout_pixel(&layout, point);
    ViewName view = layout_view_at(&layout, at);
    if (view == VIEW_MINIMAP)
        return (Press){PRESS_MAP, view, point, NO_SLOT};
    double reach = game->settings.select.tolerance * layout.size.scale;
    Pane pane = layout_pane(&layout, view);
    Slot slot = pick_near_pixel(game_picker(game), &pane, &at, reach).slot;
    return (Press){PRESS_CLICK, view, point,
                   scene_is_selectable(&game->level->scene, slot) ? slot : NO_SLOT};
}

// A drag that leaves the minimap keeps steering from its rim.
static void steer_by_map(Game *game, Point point) {
    Layout layout = game_layout(game);
    if (!layout.shown[VIEW_MINIMAP])
        return;
    const View *map = &layout.views[VIEW_MINIMAP];
    Pixel at = layout_pixel(&layout, point), center = rect_center(map->region.rect);
    double radius = region_box(&map->region).corner_radius;
    double share = radius / greater(hypot(at.x - center.x, at.y - center.y), radius);
    Pixel within = {center.x + (at.x - center.x) * share, center.y + (at.y - center.y) * share};
    Vec3 ground = view_ray(map, within).origin;
    ground.y = game->level->ground_y;
    Steering steering = game_steering(game);
    steer_center_on(&steering, ground);
}

Press press_begin(Game *game, Point point) {
    Press press = press_at(game, point);
    press_move(game, &press, point);
    return press;
}

void press_move(Game *game, Press *press, Point point) {
    if (press->state == PRESS_MAP)
        steer_by_map(game, point);
    else if (press->state == PRESS_CLICK && point_distance(press->start, point) >= DRAG_POINTS)
        press->state = PRESS_BOX;
}

// If memory runs out, the box takes what was found until then.
static SelectionChange find_box_targets(Game *game, const Press *press, Point point) {
    Layout layout = game_layout(game);
    Rect box = points_rect(press->start, point, layout.size.scale);
    Pane pane = layout_pane(&layout, press->view);
    const Picker *picker = game_picker(game);
    game->lacks_memory |=
        game->settings.select.box_rule == BOX_VISIBLE
            ? !pick_box_visible(picker, &game->sight, &pane, box, &game->targets)
            : !pick_box_through(picker, &layout.views[press->view], box, &game->targets);
    SelectionChange change = selection_box_rule(game->settings.select.mode, game_modifiers(game));
    if (change != CHANGE_REMOVE)
        selection_keep_top_priority(&game->level->scene, &game->targets);
    return change;
}

static SelectionChange find_click_targets(Game *game, const Press *press, bool double_click) {
    const Scene *scene = &game->level->scene;
    bool hit = press->target != NO_SLOT;
    ClickRule rule =
        selection_click_rule(game->settings.select.mode, game_modifiers(game), hit, double_click);
    if (rule.whole_kind) {
        View view = game_layout(game).views[press->view];
        game->lacks_memory |=
            !pick_box_through(game_picker(game), &view, view.region.rect, &game->targets);
        selection_keep_kind(scene, &game->targets, scene->entities[press->target].kind);
    }
    // Even with its kind, since it may have left the screen while the button was down.
    if (hit)
        game->lacks_memory |= !ARRAY_PUSH(&game->targets, press->target);
    return rule.change;
}

// The preview and the release both come here, so they cannot differ.
static SelectionChange find_targets(Game *game, const Press *press, Point point,
                                    bool double_click) {
    game->targets.count = 0;
    if (press->state == PRESS_BOX)
        return find_box_targets(game, press, point);
    if (press->state == PRESS_CLICK)
        return find_click_targets(game, press, double_click);
    return CHANGE_ADD;
}

void press_release(Game *game, const Press *press, Point point) {
    Slot clicked = press->state == PRESS_CLICK ? press->target : NO_SLOT;
    bool double_click = game_note_repeat(game, &game->last_click, clicked);
    SelectionChange change = find_targets(game, press, point, double_click);
    selection_apply(&game->level->scene, change, game->targets.items, game->targets.count);
}

// The press under way, or the one that the pointer would begin.
static Press pending_press(Game *game) {
    const Pointer *pointer = &game->input.pointer;
    if (!game->settings.hover || (pointer->press.state == PRESS_NONE && !pointer->inside))
        return (Press){PRESS_NONE};
    return pointer->press.state == PRESS_NONE ? press_at(game, pointer->point) : pointer->press;
}

Slot press_hovered(Game *game) {
    Press press = pending_press(game);
    return press.state == PRESS_CLICK ? press.target : NO_SLOT;
}

const SlotList *press_preview(Game *game) {
    Press press = pending_press(game);
    find_targets(game, &press, game->input.pointer.point, false);
    return &game->targets;
}
