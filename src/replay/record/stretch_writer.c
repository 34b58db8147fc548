#include "replay/record/stretch_writer.h"

#include "core/base/limit.h"
#include "replay/run/gesture_target.h"

// An order's goal may be off by this many of the steps that its place is rounded to.
#define GOAL_STEPS 10

// A gesture leaves the camera to the scene only if it would still work with that turned this far.
#define CAMERA_LEEWAY radians(30)

static void add_excerpt(Text *lines, const Text *from, Excerpt excerpt) {
    text_add_bytes(lines, text_string(from) + excerpt.start, excerpt.length);
}

// Runs the candidate lines, and keeps them if they pass and give the `wanted` outcome (any, if
// NULL). Otherwise rewinds. Returns whether they were kept.
static bool try_lines(StretchWriter *writer, const Outcome *wanted, double goal_tolerance) {
    Error unused;
    bool holds = draft_run_lines(writer->draft, &unused);
    if (holds && wanted) {
        Outcome found = outcome_of(&writer->draft->stage->game);
        holds = found.selection == wanted->selection && found.groups == wanted->groups &&
                found.orders_given == wanted->orders_given &&
                found.order.type == wanted->order.type &&
                vec3_length(vec3_sub(order_goal(&found.order), order_goal(&wanted->order))) <=
                    goal_tolerance;
    }
    draft_end_lines(writer->draft, holds);
    if (!holds)
        draft_rewind(writer->draft, writer->draft->script.length);
    return holds;
}

// Adds a `wait` to keep in step with the recording, which matters only while units are moving.
// Returns whether a wait was added.
static bool sync_time(StretchWriter *writer, uint64_t tick, bool is_walking) {
    int64_t behind = (int64_t)tick - (int64_t)writer->draft->stage->game.tick;
    if (!is_walking)
        writer->progress.lag = behind;
    if (behind <= writer->progress.lag)
        return false;
    text_printf(&writer->draft->lines, "wait %lld\n", (long long)(behind - writer->progress.lag));
    return try_lines(writer, NULL, 0);
}

// Returns whether a gesture's built-in wait would run past the next act.
static bool wait_would_overrun(const Transcript *transcript, const Act *act) {
    const Act *next = act + 1;
    return next < transcript->acts.items + transcript->acts.count && next->type != ACT_REST &&
           next->was_walking && next->tick < act->tick + GESTURE_TICKS;
}

static bool ends_show(Game *game, const Phrase *phrase) {
    Point unused;
    Error unused_error;
    return gesture_target_point(game, &phrase->gesture_target, &unused, &unused_error) &&
           gesture_target_point(game, &phrase->end, &unused, &unused_error);
}

// Whether the phrase can do without a `camera` line. What a box takes turns with the camera, so a
// box never trusts the scene's.
static bool suits_camera(const StretchWriter *writer, const Act *act, const Phrase *phrase) {
    Game *game = &writer->draft->stage->game;
    Camera own = game->camera;
    bool suits = ends_show(game, phrase);
    if (writer->progress.has_camera)
        return suits;
    suits =
        suits && act->type != ACT_BOX && !act->is_double && !(act->chord.modifiers & MODIFIER_CTRL);
    for (int side = -1; suits && side <= 1; side += 2) {
        Vec3 focus =
            planar_camera_focus(&(PlanarCamera){&game->camera, .ground_y = game->level->ground_y});
        game->camera.heading += side * CAMERA_LEEWAY;
        game->camera.position = vec3_along(focus, camera_forward(&game->camera),
                                           -vec3_length(vec3_sub(focus, own.position)));
        suits = ends_show(game, phrase);
        game->camera = own;
    }
    return suits;
}

// A camera line gives the angles back only to within rounding.
static bool is_same_view(const Camera *a, const Camera *b) {
    return vec3_equal(a->position, b->position) && a->fov == b->fov &&
           vec3_length(vec3_sub(camera_forward(a), camera_forward(b))) < 1e-12;
}

// Tries each phrase for the act, from `camera` or, if that is NULL, from the current camera.
static bool try_phrases_at(StretchWriter *writer, const Act *act, const Camera *camera,
                           Precision precision) {
    Game *game = &writer->draft->stage->game;
    Phrase phrases[MAX_PHRASES];
    if (!camera && precision == PRECISION_EXACT)
        return false;
    // The phrases are made afresh each time: a failed try reloads the scene, and frees its names.
    for (int i = 0; i < phrases_for(game, act, &writer->transcript->paths, precision, phrases);
         i++) {
        const Phrase *phrase = &phrases[i];
        if (!camera && !suits_camera(writer, act, phrase))
            return false;
        if (camera && !(writer->progress.has_camera && is_same_view(camera, &game->camera)))
            camera_write(game, camera, precision == PRECISION_EXACT, &writer->draft->lines);
        phrase_write(phrase, act, wait_would_overrun(writer->transcript, act),
                     &writer->draft->lines);
        if (try_lines(writer, &act->after,
                      act->type == ACT_ORDER
                          ? lesser(GOAL_STEPS * phrase->step, act->goal_tolerance)
                          : INFINITY)) {
            writer->progress.has_camera |= camera != NULL;
            return true;
        }
        if (!camera && !camera_equal(&game->camera, &act->camera))
            return false;
    }
    return false;
}

static bool try_phrases(StretchWriter *writer, const Act *act, const Camera *camera) {
    bool is_sensitive = act->type == ACT_ORDER || writer->state->has_failed;
    return try_phrases_at(writer, act, camera,
                          is_sensitive ? writer->state->precision : PRECISION_ROUNDED);
}

// An order on the minimap may be to a place that the recorded camera never showed.
static bool try_looking_at_goal(StretchWriter *writer, const Act *act) {
    Camera camera = act->camera;
    const Game *game = &writer->draft->stage->game;
    planar_camera_center_on(&(PlanarCamera){.camera = &camera, .mode = game->settings.camera_mode},
                            order_goal(&act->after.order));
    return act->type == ACT_ORDER && try_phrases(writer, act, &camera);
}

// A one-line gesture needs both its ends in the main view at once. They are not there if the camera
// moved far during a drag, or if an end is on the mirror or the minimap.
static bool try_press_and_release(StretchWriter *writer, const Act *act) {
    text_add(&writer->draft->lines, RAW_NOTE);
    press_write(&writer->draft->stage->game, act, &writer->draft->lines);
    if (!try_lines(writer, NULL, 0))
        return false;
    release_write(&writer->draft->stage->game, act, &writer->draft->lines);
    writer->draft->raw_stretches++;
    return try_lines(writer, &act->after, INFINITY);
}

// Tries the forms of a gesture from the simplest to the rawest. After a failure, the script may end
// in half a gesture.
static bool try_gesture(StretchWriter *writer, const Act *act) {
    // A click on a name finds its unit wherever it has walked to, so no wait may be needed.
    if (act->type == ACT_CLICK && act->was_walking && try_phrases(writer, act, NULL))
        return true;
    sync_time(writer, act->tick, act->was_walking);
    return try_phrases(writer, act, NULL) || try_phrases(writer, act, &act->camera) ||
           try_looking_at_goal(writer, act) ||
           try_phrases_at(writer, act, &act->camera, PRECISION_EXACT) ||
           try_press_and_release(writer, act);
}

// Allows twice the recorded time, if that is more than the default.
static void add_timeout(Text *line, const Act *rest, const char *before) {
    double periods = ceil(2.0 * (double)rest->ticks_walked / DEFAULT_WAIT_TICKS);
    if (periods > 1)
        text_printf(line, "%s %.0f", before, lesser(DEFAULT_WAIT_TICKS * periods, LIMIT_TICKS));
}

static bool is_near(const Game *game, const Arrival *arrival, double tolerances) {
    Vec3 off = vec3_sub(transform_position(&game->level->scene.transforms[arrival->witness]),
                        arrival->center);
    return vec3_length(off) < tolerances * arrival->tolerance;
}

// Waits for the last order's units at each earlier place of their route. One that they are near
// already is left out, since at another speed they might have passed it.
static void try_waypoints(StretchWriter *writer, const Act *rest) {
    const Game *game = &writer->draft->stage->game;
    const Act *first = rest, *last = NULL;
    for (const Act *act = rest - 1; act > writer->transcript->acts.items && act->type != ACT_REST;
         act--) {
        if (act->type != ACT_ORDER || (last && act->after.selection != last->after.selection))
            continue;
        last = last ? last : act;
        first = act;
        if (!act->after.order.is_queued)
            break;
    }
    for (const Act *act = first; last && rest->arrival.witness != NO_SLOT && act < last; act++) {
        if (act->type != ACT_ORDER || act->after.selection != last->after.selection)
            continue;
        Arrival passing = rest->arrival;
        passing.center = order_goal(&act->after.order);
        passing.center.y += rest->arrival.center.y - order_goal(&last->after.order).y;
        passing.tolerance *= 2;
        if (is_near(game, &passing, 2))
            continue;
        text_add(&writer->draft->lines, "wait until ");
        arrival_write(game->level, &passing, &writer->draft->lines);
        add_timeout(&writer->draft->lines, rest, " for");
        text_add(&writer->draft->lines, "\n");
        try_lines(writer, NULL, 0);
    }
}

// Writes `wait until idle`, and checks where the units stop.
static bool try_rest(StretchWriter *writer, const Act *act) {
    const Transcript *transcript = writer->transcript;
    try_waypoints(writer, act);
    text_add(&writer->draft->lines, "wait until idle");
    add_timeout(&writer->draft->lines, act, "");
    text_add(&writer->draft->lines, "\n");
    add_excerpt(&writer->draft->lines, &transcript->texts, act->text);
    bool holds = try_lines(writer, NULL, 0);
    for (size_t i = 0; holds && i < act->rest_position_count; i++) {
        const RestPosition *rest = &transcript->rest_positions.items[act->first_rest_position + i];
        Vec3 position =
            transform_position(&writer->draft->stage->level.scene.transforms[rest->slot]);
        holds = vec3_length(vec3_sub(position, rest->position)) <= rest->tolerance / 2;
    }
    return holds;
}

// A double-click is written whole at its second click, and only the last of several resizes counts.
static bool is_superseded(const Act *act, const Act *next) {
    if (act->type == ACT_SIZE)
        return next->type == ACT_SIZE;
    return act->type == ACT_CLICK && next->is_double && next->target == act->target &&
           !act->chord.modifiers && !next->chord.modifiers;
}

static bool try_act(StretchWriter *writer, const Act *act) {
    const Transcript *transcript = writer->transcript;
    const Act *next = act + 1 < transcript->acts.items + transcript->acts.count ? act + 1 : NULL;
    if (act->type == ACT_REST)
        return try_rest(writer, act);
    if (act->type == ACT_LINE &&
        string_starts_with(text_string(&transcript->texts) + act->text.start, "scene"))
        writer->progress.has_camera = false;
    if (next && is_superseded(act, next))
        return true;
    if (act->type == ACT_KEY) {
        if (act->needs_its_time)
            sync_time(writer, act->tick, act->was_walking);
        chord_write(act->chord, &writer->draft->lines);
    }
    bool is_checked_by_rest = act->type == ACT_ORDER && next && next->type == ACT_REST &&
                              !act->after.order.is_queued && next->arrival.witness != NO_SLOT &&
                              !act->was_walking &&
                              !is_near(&writer->draft->stage->game, &next->arrival, 2);
    if (act->type > ACT_SIZE && !(act->type == ACT_KEY ? try_lines(writer, &act->after, INFINITY)
                                                       : try_gesture(writer, act)))
        return false;
    // Two checks in a row are never left out, since a third act might undo the first.
    bool is_checked_by_next =
        act->only_selects && next && next->checks_previous && !act->checks_previous;
    if (!is_checked_by_rest && !is_checked_by_next)
        add_excerpt(&writer->draft->lines, &transcript->texts, act->text);
    return try_lines(writer, NULL, 0);
}

// Falls back to the stretch's raw events.
static bool try_events(StretchWriter *writer, const Stretch *stretch) {
    sync_time(writer, stretch->tick, stretch->was_walking);
    text_add(&writer->draft->lines, RAW_NOTE);
    camera_write(&writer->draft->stage->game, &stretch->camera, true, &writer->draft->lines);
    script_add_event(&writer->draft->lines,
                     &(Event){.type = stretch->pointer.inside ? EVENT_MOVE : EVENT_LEAVE,
                              .point = stretch->pointer.point});
    add_excerpt(&writer->draft->lines, &writer->transcript->raw, stretch->raw);
    writer->draft->raw_stretches++;
    writer->progress.has_camera = true;
    return try_lines(writer, &stretch->after, INFINITY);
}

void stretch_writer_go_back(StretchWriter *writer, Progress progress) {
    draft_rewind(writer->draft, progress.length);
    writer->draft->raw_stretches = progress.raw_stretches;
    writer->progress = progress;
}

bool stretch_writer_write(StretchWriter *writer, size_t index) {
    const Stretch *stretch = &writer->transcript->stretches.items[index];
    StretchState *state = &writer->states[index];
    state->start = (Progress){writer->draft->script.length, writer->draft->raw_stretches,
                              writer->progress.lag, writer->progress.has_camera};
    writer->state = state;
    for (size_t i = stretch->first_act; i < stretch->end_act; i++) {
        const Act *act = &writer->transcript->acts.items[i];
        if (try_act(writer, act))
            continue;
        stretch_writer_go_back(writer, state->start);
        // If units stop in the wrong place, the cause is an earlier order, so raw events here
        // cannot help.
        return act->type != ACT_REST && try_events(writer, stretch);
    }
    return true;
}

void stretch_writer_copy_through(StretchWriter *writer, size_t index) {
    Excerpt last = writer->transcript->stretches.items[index].raw;
    text_clear(&writer->draft->script);
    text_add(&writer->draft->script, RAW_NOTE);
    add_excerpt(&writer->draft->script, &writer->transcript->raw,
                (Excerpt){0, last.start + last.length});
    stretch_writer_go_back(
        writer, (Progress){.length = writer->draft->script.length, .raw_stretches = index + 1});
}
