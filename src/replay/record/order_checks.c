#include "replay/record/order_checks.h"

#include "replay/record/draft.h"

// A click's place may be off by this many pixels of the main view.
#define GOAL_PIXELS 4
// A formation that is made again may be this much wider.
#define FORMATION_SLACK 1.5

static double rounded_up(double size) {
    return ceil(size / round_step(size)) * round_step(size);
}

double unit_tolerance(const Scene *scene, Slot slot) {
    Bounds bounds = scene_bounds_of(scene, slot);
    double half = clamp(lesser(bounds_size(&bounds).x, bounds_size(&bounds).z) / 2, 1e-3, 1e5);
    return round(half / round_step(half)) * round_step(half);
}

Slot first_to_take_orders(const Scene *scene) {
    for (Slot slot = 0; slot < scene->count; slot++)
        if (takes_order(scene, slot))
            return slot;
    return NO_SLOT;
}

static void add_place_within(Text *line, Vec3 place, double tolerance) {
    add_place(line, place, round_step(tolerance / 10));
    text_add(line, " within");
    number_add_rounded(line, tolerance);
}

double order_check_taken(const Game *game, UnitGoal before, Text *lines) {
    Slot slot = first_to_take_orders(&game->level->scene);
    if (slot == NO_SLOT)
        return INFINITY;
    UnitGoal goal = player_orders_goal_of(&game->orders, slot);
    double pixel = fabs(view_pixel_width((View[]){game_layout(game).views[VIEW_MAIN]}, goal.place));
    double tolerance = greater(unit_tolerance(&game->level->scene, slot),
                               rounded_up(clamp(GOAL_PIXELS * pixel, 1e-3, 1e5)));
    // A plain order to the last waypoint's place changes only the count.
    bool counts =
        goal.waypoints ||
        (before.waypoints && vec3_length(vec3_sub(goal.place, before.place)) < 2 * tolerance);
    text_add(lines, counts ? "expect waypoints" : "expect goal");
    word_add(lines, level_name_of(game->level, slot));
    if (counts)
        text_printf(lines, " %d", goal.waypoints);
    else
        add_place_within(lines, goal.place, tolerance);
    text_add(lines, "\n");
    return tolerance / 2;
}

Slot first_with_goal(const Game *game) {
    const Scene *scene = &game->level->scene;
    for (Slot slot = 0; slot < scene->count; slot++)
        if (takes_order(scene, slot) && player_orders_goal_of(&game->orders, slot).order)
            return slot;
    return NO_SLOT;
}

void order_check_stopped(const Game *game, Slot slot, Text *lines) {
    if (slot == NO_SLOT || player_orders_goal_of(&game->orders, slot).order)
        return;
    text_add(lines, "expect goal");
    word_add(lines, level_name_of(game->level, slot));
    text_add(lines, " none\n");
}

static double longest_side(Vec3 size) {
    return greater(size.x, greater(size.y, size.z));
}

Arrival arrival_of(const Game *game, unsigned order) {
    const Scene *scene = &game->level->scene;
    Arrival arrival = {.witness = NO_SLOT};
    Bounds origins = BOUNDS_EMPTY;
    double width = 0;
    for (Slot slot = scene->count; slot-- > 0;) {
        if (player_orders_goal_of(&game->orders, slot).order != order)
            continue;
        Bounds origin;
        vec3_store(transform_position(&scene->transforms[slot]), origin.low);
        vec3_store(transform_position(&scene->transforms[slot]), origin.high);
        bounds_add(&origins, &origin);
        width = greater(width, unit_tolerance(scene, slot));
        arrival.witness = slot;
    }
    if (arrival.witness == NO_SLOT)
        return arrival;
    double spread = longest_side(bounds_size(&origins)) / 2;
    arrival.center = bounds_center(&origins);
    arrival.tolerance = spread > 0 ? rounded_up(FORMATION_SLACK * spread + width) : width;
    Vec3 off =
        vec3_sub(arrival.center, player_orders_goal_of(&game->orders, arrival.witness).place);
    if (hypot(off.x, off.z) > arrival.tolerance + width)
        arrival.witness = NO_SLOT;
    return arrival;
}

void arrival_write(const Level *level, const Arrival *arrival, Text *line) {
    text_add(line, "position");
    word_add(line, level_name_of(level, arrival->witness));
    add_place_within(line, arrival->center, arrival->tolerance);
}
