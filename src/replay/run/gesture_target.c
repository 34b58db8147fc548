#include "replay/run/gesture_target.h"

#include "core/pick/ray.h"
#include "replay/run/scene_facts.h"

// An order may land short of its place by this share of the distance from the camera, or on what
// lies right over the place, by the second.
#define LANDING_SHARE 0.01
#define DECK_SHARE 0.05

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
    if (target->type == TARGET_KIND_CHIP &&
        names_find(&game->level->kinds, target->name) == NO_NAME) {
        Suggestion suggestion = {.typed = target->name};
        names_offer(&game->level->kinds, &suggestion);
        suggestion_report(&suggestion, "kind", error);
        error->status = STATUS_FAILED;
        return false;
    }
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

// Whether a ray's hit short of the place still stands for it: the place is under the hills, inside
// a unit, or just under a deck.
static bool stands_for(const Game *game, Hit hit, Vec3 place, double distance) {
    const Level *level = game->level;
    if (hit.slot == level->floor)
        return !level->heightmap.heights ||
               place.y < level_height_at(level, place.x, place.z) - LANDING_SHARE * distance;
    Bounds bounds = scene_bounds_of(&level->scene, hit.slot);
    Vec3 gap =
        vec3_along(vec3_abs(vec3_sub(place, bounds_center(&bounds))), bounds_size(&bounds), -0.5);
    if (level->scene.entities[hit.slot].selectable && level->scene.entities[hit.slot].speed > 0)
        return greater(gap.x, greater(gap.y, gap.z)) <= LANDING_SHARE * distance;
    Ray down = {{place.x, bounds.high[1] + 1.0, place.z}, {0, -1, 0}, INFINITY};
    return distance - hit.distance < DECK_SHARE * distance &&
           pick_ray_on(&game->picker, hit.slot, &down).slot != NO_SLOT;
}

static bool check_unhidden(Game *game, Vec3 place, Point point, Error *error) {
    Layout layout = game_layout(game);
    Ray ray = view_ray(&layout.views[VIEW_MAIN], layout_pixel(&layout, point));
    double distance = vec3_length(vec3_sub(place, ray.origin));
    ray.length = distance * (1 - LANDING_SHARE);
    Hit hit = order_ray_hit(game_picker(game), &game->settings, &ray);
    if (hit.slot == NO_SLOT || game->settings.orders_path == PATH_STRAIGHT ||
        stands_for(game, hit, place, distance))
        return true;
    Vec3 landing = vec3_along(ray.origin, ray.direction, hit.distance);
    return FAIL(
        error, STATUS_FAILED,
        "the place %g %g %g is hidden, so the order would go to '%.200s', at %.4g %.4g %.4g",
        place.x, place.y, place.z, level_name_of(game->level, hit.slot), landing.x, landing.y,
        landing.z);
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
