#include "replay/run/gesture_target.h"

#include "replay/run/scene_facts.h"

static bool find_entity(Game *game, const char *name, Point *point, Error *error) {
    Slot slot = NO_SLOT;
    if (!entity_find_by_name(game->level, name, &slot, error))
        return false;
    ScreenLocation location = game_find(game, slot);
    *point = location.point;
    if (!location.shows && location.blocker != NO_SLOT)
        return FAIL(error, STATUS_FAILED, "'%.200s' does not show: '%.200s' is in the way", name,
                    level_name_of(game->level, location.blocker));
    return location.shows || FAIL(error, STATUS_FAILED,
                                  "'%.200s' does not show: it is out of view, under a panel, or "
                                  "too small to cover a point",
                                  name);
}

static bool find_place(Game *game, Vec3 place, Point *point, Error *error) {
    Layout layout = game_layout(game);
    Pane pane = layout_pane(&layout, VIEW_MAIN);
    Pixel at;
    if (!layout.shown[VIEW_MAIN] || !view_project(&pane.view, place, &at) || !pane_shows(&pane, at))
        return FAIL(error, STATUS_FAILED, "the place %g %g %g is out of view", place.x, place.y,
                    place.z);
    Panels panels = game_panels(game, &layout);
    if (panels_cover(&panels, at))
        return FAIL(error, STATUS_FAILED, "the place %g %g %g is under a panel", place.x, place.y,
                    place.z);
    *point = (Point){at.x / pane.scale - 0.5, at.y / pane.scale - 0.5};
    return true;
}

bool gesture_target_point(Game *game, const GestureTarget *gesture_target, Point *point,
                          Error *error) {
    *point = gesture_target->point;
    if (gesture_target->type == TARGET_NAME)
        return find_entity(game, gesture_target->name, point, error);
    if (gesture_target->type == TARGET_PLACE)
        return find_place(game, gesture_target->place, point, error);
    return true;
}
