#include "replay/run/gesture_target.h"

#include "core/pick/ray.h"
#include "replay/run/scene_facts.h"

// An order may land short of its place by this share of the distance from the camera.
#define LANDING_SHARE 0.01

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

static bool is_named_chip(const Level *level, const Chip *chip, const GestureTarget *target) {
    if (target->type == TARGET_GROUP_CHIP)
        return chip->is_group && group_digit(chip->number) == target->name[0] - '0';
    return !chip->is_group && chip->number == names_find(&level->kinds, target->name);
}

static bool find_chip(Game *game, const GestureTarget *target, Point *point, Error *error) {
    Layout layout = game_layout(game);
    Panels panels = game_panels(game, &layout);
    for (const Chip *chip = panels.chips; chip < panels.chips + panels.chip_count; chip++) {
        Pixel at = rect_center(chip->rect);
        *point = (Point){at.x / layout.size.scale - 0.5, at.y / layout.size.scale - 0.5};
        if (is_named_chip(game->level, chip, target) && panels_chip_at(&panels, at) == chip)
            return true;
    }
    return FAIL(error, STATUS_FAILED, "no chip shows for the %s '%.200s'%s",
                target->type == TARGET_GROUP_CHIP ? "group" : "kind", target->name,
                game->settings.hud ? "" : "; chips need 'set hud on'");
}

// A place that is inside an entity or under the hills stands for the surface that shows there.
static bool is_within(const Level *level, Slot slot, Vec3 place, double slack) {
    if (slot == level->floor)
        return place.y < level_height_at(level, place.x, place.z) - slack ||
               !level->heightmap.heights;
    Bounds bounds = scene_bounds_of(&level->scene, slot);
    Vec3 gap =
        vec3_along(vec3_abs(vec3_sub(place, bounds_center(&bounds))), bounds_size(&bounds), -0.5);
    return greater(gap.x, greater(gap.y, gap.z)) <= slack;
}

static bool check_unhidden(Game *game, Vec3 place, Point point, Error *error) {
    Layout layout = game_layout(game);
    Ray ray = view_ray(&layout.views[VIEW_MAIN], layout_pixel(&layout, point));
    double distance = vec3_length(vec3_sub(place, ray.origin)), slack = LANDING_SHARE * distance;
    ray.length = distance - slack;
    Slot slot = pick_ray(game_picker(game), &ray).slot;
    return slot == NO_SLOT || game->settings.orders_path == PATH_STRAIGHT ||
           is_within(game->level, slot, place, slack) ||
           FAIL(error, STATUS_FAILED,
                "the place %g %g %g is hidden, so the order would go to '%.200s'", place.x, place.y,
                place.z, level_name_of(game->level, slot));
}

bool gesture_target_point(Game *game, const GestureTarget *gesture_target, Point *point,
                          Error *error) {
    *point = gesture_target->point;
    if (gesture_target->type == TARGET_NAME)
        return find_entity(game, gesture_target->name, point, error);
    if (gesture_target->type >= TARGET_KIND_CHIP)
        return find_chip(game, gesture_target, point, error);
    if (gesture_target->type == TARGET_PLACE)
        return find_place(game, gesture_target->place, point, error) &&
               (!gesture_target->is_order ||
                check_unhidden(game, gesture_target->place, *point, error));
    return true;
}
