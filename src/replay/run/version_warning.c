#include "replay/run/version_warning.h"

#include "core/pick/ray.h"

#include <stdio.h>

typedef enum {
    CAUSE_STOP,
    CAUSE_CLIP,
    CAUSE_WAYPOINT,
    CAUSE_LINE,
    CAUSE_OBSTACLE,
    CAUSE_PANEL
} Cause;

// Bounds on the obstacle check: the units traced for one order, and the fellow movers that one ray
// may pass through.
enum { MAX_WALKERS_TRACED = 256, MAX_WALKERS_PASSED = 32 };
// The rays' height, as a fraction of a unit's. Pathfinding steps over anything below a third.
#define OBSTACLE_HEIGHT 0.4
// The outer rays' offset to each side, as a fraction of a unit's width.
#define RAY_SPREAD 0.45

static void report(VersionWarning *warning, const Script *script, Cause cause, const char *what) {
    if (warning->reported >> cause & 1)
        return;
    warning->reported |= 1u << cause;
    fprintf(stderr, "%s\n",
            line_format(
                "warning: %s:%zu: %s, because a script with no version line follows version 1; "
                "begin it with 'version %d' to do as play does, or with 'version 1' to keep this",
                script->path, script->line, what, NEWEST_VERSION)
                .text);
}

static void follow_scene(VersionWarning *warning, const Stage *stage) {
    if (warning->loads != stage->loads)
        warning->newest = stage_settings_under(stage, rules_newest());
    warning->loads = stage->loads;
}

void version_warning_note_set(VersionWarning *warning, const Stage *stage, const char *key,
                              const char *value) {
    Error unused; // the stage has taken the same value
    follow_scene(warning, stage);
    settings_set(&warning->newest, key, value, &unused);
}

static bool selection_is_walking(const Game *game) {
    const Movers *movers = &game->orders.movers;
    for (size_t i = 0; i < movers->list.count; i++)
        if (takes_order(&game->level->scene, movers->list.items[i].slot))
            return true;
    const Walkers *walkers = &game->orders.walkers;
    for (size_t i = 0; i < walkers->list.count; i++)
        if (takes_order(&game->level->scene, walkers->list.items[i].slot))
            return true;
    const Agents *agents = &game->orders.crowd.agents;
    for (size_t i = 0; i < agents->list.count; i++)
        if (takes_order(&game->level->scene, agents->list.items[i].slot))
            return true;
    return false;
}

static bool selection_has_clips(const Level *level) {
    const Scene *scene = &level->scene;
    for (uint32_t i = 0; i < scene->selected_count; i++)
        if (animator_skeleton(level->animator, scene->entities[scene->selected[i]].kind))
            return true;
    return false;
}

static void check_key(VersionWarning *warning, const Game *game, const Script *script, Key key) {
    Chord chord = {key, (uint8_t)game_modifiers(game)};
    Action action = bindings_find(&warning->newest.bindings, chord);
    if (bindings_find(&game->settings.bindings, chord) != ACTION_NONE)
        return;
    if (action == ACTION_STOP && selection_is_walking(game))
        report(warning, script, CAUSE_STOP, line_format("'%s' stops no unit", key_name(key)).text);
    if ((action == ACTION_NEXT_CLIP || action == ACTION_PREVIOUS_CLIP) &&
        selection_has_clips(game->level))
        report(warning, script, CAUSE_CLIP,
               line_format("'%s' changes no clip", key_name(key)).text);
}

// Returns the first entity on a horizontal segment that is not under the same order, or NO_SLOT.
static Slot first_obstacle(const Picker *picker, Vec3 from, Vec3 way) {
    const double step_past = 1e-3;
    Ray ray = {from, vec3_normalize(way), vec3_length(way)};
    for (int passed = 0; passed < MAX_WALKERS_PASSED && ray.length > 0; passed++) {
        Hit hit = pick_ray(picker, &ray);
        if (hit.slot == NO_SLOT || !takes_order(picker->scene, hit.slot))
            return hit.slot;
        ray.origin = vec3_along(ray.origin, ray.direction, hit.distance + step_past);
        ray.length -= hit.distance + step_past;
    }
    return NO_SLOT;
}

// Casts three parallel rays along a unit's straight path, and returns what they hit, or NO_SLOT.
static Slot obstacle_on_walk(const Picker *picker, const Mover *mover) {
    Bounds body = scene_bounds_of(picker->scene, mover->slot);
    Vec3 size = bounds_size(&body), from = bounds_center(&body),
         way = horizontal_offset(mover->position, mover->goal);
    if (vec3_length(way) == 0)
        return NO_SLOT;
    from.y = body.low[1] + OBSTACLE_HEIGHT * size.y;
    Vec3 aside = vec3_scale(side_of(vec3_normalize(way)), RAY_SPREAD * lesser(size.x, size.z));
    Slot obstacle = NO_SLOT;
    for (int side = -1; side <= 1 && obstacle == NO_SLOT; side++)
        obstacle = first_obstacle(picker, vec3_along(from, aside, side), way);
    return obstacle;
}

static void check_walks(VersionWarning *warning, Game *game, const Script *script) {
    const Movers *movers = &game->orders.movers;
    const Picker *picker = game_picker(game);
    for (size_t i = 0; i < MIN(movers->list.count, MAX_WALKERS_TRACED); i++) {
        const Mover *mover = &movers->list.items[i];
        Slot obstacle =
            takes_order(picker->scene, mover->slot) ? obstacle_on_walk(picker, mover) : NO_SLOT;
        if (obstacle == NO_SLOT)
            continue;
        report(warning, script, CAUSE_OBSTACLE,
               line_format("'%.200s' walks through '%.200s'",
                           level_name_of(game->level, mover->slot),
                           level_name_of(game->level, obstacle))
                   .text);
        return;
    }
}

static bool is_over_panel(Game *game, VersionedBehavior newest) {
    VersionedBehavior own = game->settings.behavior;
    game->settings.behavior = newest;
    Layout layout = game_layout(game);
    Panels panels = game_panels(game, &layout);
    game->settings.behavior = own;
    return game->input.mouse.inside &&
           panels_cover(&panels, layout_pixel(&layout, game->input.mouse.point));
}

void version_warning_send(VersionWarning *warning, Stage *stage, const Script *script,
                          const Event *event) {
    Game *game = &stage->game;
    follow_scene(warning, stage);
    bool would_find_paths =
        game->settings.orders_path == PATH_STRAIGHT && warning->newest.orders_path != PATH_STRAIGHT;
    bool would_queue = game_modifiers(game) & MODIFIER_SHIFT && event->type == EVENT_BUTTON_DOWN &&
                       selection_is_walking(game);
    unsigned orders_before = game->orders.count;
    if (event->type == EVENT_KEY_DOWN)
        check_key(warning, game, script, event->key);
    if (event->type == EVENT_BUTTON_DOWN && is_over_panel(game, warning->newest.behavior))
        report(warning, script, CAUSE_PANEL, "the click goes through a panel");
    stage_handle(stage, event);
    if (!would_find_paths)
        return;
    if (game->orders.count != orders_before) {
        warning->order_point = game->input.mouse.point;
        warning->is_order_held = true;
        if (would_queue)
            report(warning, script, CAUSE_WAYPOINT, "Shift adds no waypoint");
        if (!(warning->reported >> CAUSE_OBSTACLE & 1))
            check_walks(warning, game, script);
    }
    warning->is_order_held &= game->input.mouse.buttons[BUTTON_RIGHT];
    if (warning->is_order_held &&
        point_distance(warning->order_point, game->input.mouse.point) >= LINE_POINTS)
        report(warning, script, CAUSE_LINE, "a drag with the right button draws no line");
}
