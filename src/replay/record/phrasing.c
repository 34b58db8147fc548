#include "replay/record/phrasing.h"

#include "core/pick/box.h"
#include "replay/run/scene_facts.h"

// A box's edge may graze a unit whose pose or position differs slightly on replay, so a box is also
// tried this much larger and smaller.
#define NUDGE_POINTS 3.0
// A box over units that have walked grows into the empty ground round it, by up to this much.
#define MAX_MARGIN_POINTS 80.0
// A precise phrase rounds positions to this fraction of a pixel.
#define PRECISE_SHARE 1e-4
// A move this long turns any press into a box or a line.
#define SURE_DRAG_POINTS 20.0
// A camera line is exact if its target is nearer than this world-space distance.
#define MIN_ROUNDED_DISTANCE 0.1
// Otherwise it is rounded to about one part in this many of that distance.
#define CAMERA_STEPS 100

static Ray ray_at(const Layout *layout, Point point) {
    return view_ray(&layout->views[VIEW_MAIN], layout_pixel(layout, point));
}

// Returns where the ray hits. For a miss, returns a point as far away as the scene's centre.
static Vec3 place_along(const Picker *picker, const Level *level, const Ray *ray) {
    Hit hit = pick_ray(picker, ray);
    double to_scene =
        greater(vec3_length(vec3_sub(bounds_center(&level->world_bounds), ray->origin)), 1);
    return vec3_along(ray->origin, ray->direction, hit.slot != NO_SLOT ? hit.distance : to_scene);
}

static Point within_window(Point point, WindowSize size) {
    return (Point){clamp(point.x, 1, size.width - 2), clamp(point.y, 1, size.height - 2)};
}

static GestureTarget target_under(Game *game, const Layout *layout, Point point) {
    Ray ray = ray_at(layout, within_window(point, layout->size));
    return (GestureTarget){.type = TARGET_PLACE,
                           .place = place_along(game_picker(game), game->level, &ray)};
}

static Phrase drag_between(Game *game, const Layout *layout, const Act *act, double nudge) {
    Point out = {copysign(nudge, act->to.x - act->from.x),
                 copysign(nudge, act->to.y - act->from.y)};
    return (Phrase){target_under(game, layout, (Point){act->from.x - out.x, act->from.y - out.y}),
                    target_under(game, layout, (Point){act->to.x + out.x, act->to.y + out.y}),
                    .drags = true};
}

static uint64_t digest_in_box(Game *game, const Layout *layout, const Act *act, double margin) {
    SlotList found = {0};
    Rect box = rect_grown(points_rect(act->from, act->to, layout->size.scale),
                          (int)(margin * layout->size.scale));
    pick_box_through(game_picker(game), &layout->views[VIEW_MAIN], box, &found);
    teams_keep_own((Teams[]){level_teams(game->level, &game->settings)}, &found);
    selection_keep_top_priority(&game->level->scene, &found);
    uint64_t digest = slots_digest(game->level, found.items, found.count);
    ARRAY_FREE(&found);
    return digest;
}

// Half of the most that the box can grow by and still take the same units, which leaves them the
// most room to stand elsewhere.
static double safest_margin(Game *game, const Layout *layout, const Act *act) {
    uint64_t taken = digest_in_box(game, layout, act, 0);
    int steps = 0;
    while (steps * NUDGE_POINTS < MAX_MARGIN_POINTS &&
           digest_in_box(game, layout, act, (steps + 1) * NUDGE_POINTS) == taken)
        steps++;
    return steps * NUDGE_POINTS / 2;
}

static double distance_from_segment(Point at, Point from, Point to) {
    Point way = {to.x - from.x, to.y - from.y};
    double share = clamp(((at.x - from.x) * way.x + (at.y - from.y) * way.y) /
                             greater(way.x * way.x + way.y * way.y, 1e-9),
                         0, 1);
    return point_distance(at, (Point){from.x + share * way.x, from.y + share * way.y});
}

static bool stays_near_chord(const Point *path, size_t first, size_t last, double tolerance) {
    for (size_t i = first + 1; i < last; i++)
        if (distance_from_segment(path[i], path[first], path[last]) > tolerance)
            return false;
    return true;
}

// Draws the path with as few lines as keep within `tolerance` points of it. Returns false if that
// takes too many.
static bool lasso_along(Game *game, const Layout *layout, const Point *path, size_t count,
                        double tolerance, Phrase *phrase) {
    *phrase = (Phrase){target_under(game, layout, path[0]),
                       target_under(game, layout, path[count - 1]), .drags = true};
    for (size_t first = 0, last = 2; last < count; last++) {
        if (stays_near_chord(path, first, last, tolerance))
            continue;
        if (phrase->bend_count == MAX_BENDS)
            return false;
        first = last - 1;
        phrase->bends[phrase->bend_count++] = target_under(game, layout, path[first]).place;
    }
    return true;
}

static int phrases_for_drag(Game *game, const Layout *layout, const Act *act,
                            const PointList *paths, Phrase phrases[MAX_PHRASES]) {
    static const double nudges[] = {0, NUDGE_POINTS, -NUDGE_POINTS},
                        tolerances[] = {16, 5, 1.5, 0.3};
    int count = 0;
    for (size_t i = 0; act->path_count && i < COUNT_OF(tolerances); i++)
        count += lasso_along(game, layout, paths->items + act->first_path_point, act->path_count,
                             tolerances[i], &phrases[count]);
    if (act->path_count)
        return count;
    if (game->orders.count)
        phrases[count++] = drag_between(game, layout, act, safest_margin(game, layout, act));
    for (size_t i = 0; i < COUNT_OF(nudges); i++)
        phrases[count++] = drag_between(game, layout, act, nudges[i]);
    return count;
}

static GestureTarget target_of_chip(const Level *level, const Chip *chip) {
    static const char *const digits[GROUP_COUNT] = {"0", "1", "2", "3", "4",
                                                    "5", "6", "7", "8", "9"};
    if (chip->is_group)
        return (GestureTarget){TARGET_GROUP_CHIP, .name = digits[group_digit(chip->number)]};
    return (GestureTarget){TARGET_KIND_CHIP, .name = names_get(&level->kinds, chip->number)};
}

int phrases_for(Game *game, const Act *act, const PointList *paths, Precision precision,
                Phrase phrases[MAX_PHRASES]) {
    Layout layout =
        layout_make(&act->camera, &game->settings, game->input.size, &game->level->minimap_bounds);
    const Order *order = &act->after.order;
    int count = 0;
    if (!layout.shown[VIEW_MAIN])
        return 0;
    Panels panels = game_panels(game, &layout);
    const Chip *chip = panels_chip_at(&panels, layout_pixel(&layout, act->to));
    if (act->type == ACT_CLICK && act->target == NO_SLOT && chip) {
        phrases[0] = (Phrase){.gesture_target = target_of_chip(game->level, chip), .step = 1};
        return 1;
    }
    if (act->type == ACT_ORDER && precision == PRECISION_EXACT) {
        phrases[0] = (Phrase){.gesture_target.point = act->from,
                              .end.point = act->to,
                              .drags = order->type == ORDER_LINE,
                              .step = INFINITY};
        return 1;
    }
    if (act->type == ACT_BOX)
        count = phrases_for_drag(game, &layout, act, paths, phrases);
    if (act->type == ACT_ORDER)
        phrases[count++] =
            (Phrase){.gesture_target = {.type = TARGET_PLACE, .place = order->ends[0]},
                     .end = {.type = order->type == ORDER_LINE ? TARGET_PLACE : TARGET_POINT,
                             .place = order->ends[1]},
                     .drags = order->type == ORDER_LINE};
    if (act->type == ACT_CLICK && act->target != NO_SLOT)
        phrases[count++] =
            (Phrase){.gesture_target = {.type = TARGET_NAME,
                                        .name = level_name_of(game->level, act->target)}};
    if (act->type != ACT_BOX)
        phrases[count++] = (Phrase){.gesture_target = target_under(game, &layout, act->from)};
    for (Phrase *phrase = phrases; phrase < phrases + count; phrase++) {
        double pixel =
            fabs(view_pixel_width(&layout.views[VIEW_MAIN], phrase->gesture_target.place));
        phrase->step = round_step(pixel * (precision == PRECISION_ROUNDED ? 1 : PRECISE_SHARE));
        phrase->gesture_target.place = place_rounded(phrase->gesture_target.place, phrase->step);
        phrase->gesture_target.is_order = phrase->end.is_order = act->type == ACT_ORDER;
        phrase->end.place = place_rounded(phrase->end.place, phrase->step);
    }
    return count;
}

static const char *button_of(const Act *act) {
    return act->type == ACT_ORDER ? "right" : "left";
}

static unsigned modifiers_of(const Act *act) {
    return act->chord.modifiers & (MODIFIER_CTRL | MODIFIER_SHIFT);
}

static void add_events(const Phrase *phrase, const Act *act, unsigned modifiers, Text *lines) {
    const char *button = button_of(act);
    text_add(lines, "move");
    add_gesture_target(lines, &phrase->gesture_target, phrase->step);
    text_add(lines, "\n");
    add_modifiers(lines, modifiers, "keydown ", "\n");
    for (int presses = 1 + act->is_double; presses > 0; presses--) {
        text_printf(lines, "down %s\n", button);
        for (int i = 0; i < phrase->bend_count; i++) {
            text_add(lines, "move at");
            add_place(lines, phrase->bends[i], phrase->step);
            text_add(lines, "\n");
        }
        if (phrase->drags) {
            text_add(lines, "move");
            add_gesture_target(lines, &phrase->end, phrase->step);
            text_add(lines, "\n");
        }
        text_printf(lines, "up %s\n", button);
    }
    add_modifiers(lines, modifiers, "keyup ", "\n");
}

void phrase_write(const Phrase *phrase, const Act *act, bool takes_no_time, Text *lines) {
    unsigned modifiers = modifiers_of(act);
    if (takes_no_time || phrase->bend_count) {
        add_events(phrase, act, modifiers, lines);
        return;
    }
    add_modifiers(lines, modifiers, "", "+");
    if (act->type == ACT_ORDER)
        text_add(lines, "right");
    else if (act->is_double)
        text_add(lines, "double");
    text_add(lines, phrase->drags ? "drag" : "click");
    add_gesture_target(lines, &phrase->gesture_target, phrase->step);
    if (phrase->drags)
        add_gesture_target(lines, &phrase->end, phrase->step);
    text_add(lines, "\n");
}

static void add_size_if_new(const Game *game, WindowSize size, Text *lines) {
    WindowSize old = game->input.size;
    if (size.width != old.width || size.height != old.height || size.scale != old.scale)
        script_add_event(lines, &(Event){.type = EVENT_RESIZE, .size = size});
}

void press_write(Game *game, const Act *act, Text *lines) {
    add_size_if_new(game, act->press.size, lines);
    camera_write(game, &act->press.camera, true, lines);
    script_add_event(lines, &(Event){.type = EVENT_MOVE, .point = act->press.point});
    text_printf(lines, "down %s\n", button_of(act));
    // A drag that came back to its start is still a drag.
    Point start = act->press.point;
    bool drags =
        act->type == ACT_BOX || (act->type == ACT_ORDER && act->after.order.type == ORDER_LINE);
    if (drags && point_distance(start, act->to) < SURE_DRAG_POINTS)
        script_add_event(
            lines, &(Event){.type = EVENT_MOVE, .point = {start.x + SURE_DRAG_POINTS, start.y}});
}

void release_write(Game *game, const Act *act, Text *lines) {
    add_size_if_new(game, act->size, lines);
    if (!camera_equal(&act->camera, &act->press.camera))
        camera_write(game, &act->camera, true, lines);
    script_add_event(lines, &(Event){.type = EVENT_MOVE, .point = act->to});
    add_modifiers(lines, modifiers_of(act), "keydown ", "\n");
    text_printf(lines, "up %s\n", button_of(act));
    add_modifiers(lines, modifiers_of(act), "keyup ", "\n");
}

void chord_write(Chord chord, Text *lines) {
    text_add(lines, "press ");
    add_modifiers(lines, chord.modifiers, "", "+");
    text_printf(lines, "%s\n", key_name(chord.key));
}

void camera_write(Game *game, const Camera *camera, bool is_exact, Text *lines) {
    // Only the wheel can set the field of view.
    if (camera->fov != game->camera.fov && game->settings.camera_mode == CAMERA_FLY) {
        text_add(lines, "wheel");
        number_add_rounded(lines, log(camera->fov / game->camera.fov) / log(ZOOM_STEP));
        text_add(lines, "\n");
    }
    Ray ahead = {camera->position, camera_forward(camera), INFINITY};
    Vec3 target = place_along(game_picker(game), game->level, &ahead);
    double distance = vec3_length(vec3_sub(target, ahead.origin));
    text_add(lines, "camera");
    if (is_exact || distance < MIN_ROUNDED_DISTANCE) {
        target = vec3_add(ahead.origin, ahead.direction);
        const double numbers[] = {ahead.origin.x, ahead.origin.y, ahead.origin.z,
                                  target.x,       target.y,       target.z};
        for (size_t i = 0; i < COUNT_OF(numbers); i++)
            number_add_exact(lines, numbers[i]);
    } else {
        add_place(lines, ahead.origin, round_step(distance / CAMERA_STEPS));
        add_place(lines, target, round_step(distance / CAMERA_STEPS));
    }
    text_add(lines, "\n");
}
