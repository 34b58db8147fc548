#include "replay/record/scene_tidier.h"

#include "core/base/limit.h"
#include "replay/record/phrasing.h"
#include "replay/run/gesture_target.h"

// An order's goal may be off by this many of the steps that its place is rounded to.
#define GOAL_STEPS 10

// A gesture leaves the camera to the scene only if it would still work with that turned this far.
#define CAMERA_LEEWAY radians(30)

// How far the script has got.
typedef struct {
    size_t length, raw_stretches; // as in the Draft
    int64_t lag;                  // the recording's tick minus the script's; held while units move
    bool has_camera; // it has put the camera somewhere itself, since the scene was loaded
} Progress;

typedef struct {
    Progress start;
    Precision precision; // of its orders, or if it has failed, of all its gestures
    bool has_failed;
} StretchState;

typedef struct {
    const Transcript *transcript;
    Draft *draft;
    Progress progress;         // but for the Draft's own members
    StretchState *states;      // by stretch
    const StretchState *state; // of the stretch that is being written
} Tidier;

static void add_excerpt(Text *lines, const Text *from, Excerpt excerpt) {
    text_add_bytes(lines, text_string(from) + excerpt.start, excerpt.length);
}

// Runs the candidate lines, and keeps them if they pass and give the `wanted` outcome (any, if
// NULL). Otherwise rewinds. Returns whether they were kept.
static bool try_lines(Tidier *tidier, const Outcome *wanted, double goal_tolerance) {
    Error unused;
    bool holds = draft_run_lines(tidier->draft, &unused);
    if (holds && wanted) {
        Outcome found = outcome_of(&tidier->draft->stage->game);
        holds = found.selection == wanted->selection && found.groups == wanted->groups &&
                found.orders_given == wanted->orders_given &&
                found.order.type == wanted->order.type &&
                vec3_length(vec3_sub(order_goal(&found.order), order_goal(&wanted->order))) <=
                    goal_tolerance;
    }
    draft_end_lines(tidier->draft, holds);
    if (!holds)
        draft_rewind(tidier->draft, tidier->draft->script.length);
    return holds;
}

// Adds a `wait` to keep in step with the recording, which matters only while units are moving.
// Returns whether a wait was added.
static bool sync_time(Tidier *tidier, uint64_t tick, bool is_walking) {
    int64_t behind = (int64_t)tick - (int64_t)tidier->draft->stage->game.tick;
    if (!is_walking)
        tidier->progress.lag = behind;
    if (behind <= tidier->progress.lag)
        return false;
    text_printf(&tidier->draft->lines, "wait %lld\n", (long long)(behind - tidier->progress.lag));
    return try_lines(tidier, NULL, 0);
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
static bool suits_camera(const Tidier *tidier, const Act *act, const Phrase *phrase) {
    Game *game = &tidier->draft->stage->game;
    Camera own = game->camera;
    bool suits = ends_show(game, phrase);
    if (tidier->progress.has_camera)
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
static bool try_phrases_at(Tidier *tidier, const Act *act, const Camera *camera,
                           Precision precision) {
    Game *game = &tidier->draft->stage->game;
    Phrase phrases[MAX_PHRASES];
    if (!camera && precision == PRECISION_EXACT)
        return false;
    // The phrases are made afresh each time: a failed try reloads the scene, and frees its names.
    for (int i = 0; i < phrases_for(game, act, &tidier->transcript->paths, precision, phrases);
         i++) {
        const Phrase *phrase = &phrases[i];
        if (!camera && !suits_camera(tidier, act, phrase))
            return false;
        if (camera && !(tidier->progress.has_camera && is_same_view(camera, &game->camera)))
            camera_write(game, camera, precision == PRECISION_EXACT, &tidier->draft->lines);
        phrase_write(phrase, act, wait_would_overrun(tidier->transcript, act),
                     &tidier->draft->lines);
        if (try_lines(tidier, &act->after,
                      act->type == ACT_ORDER
                          ? lesser(GOAL_STEPS * phrase->step, act->goal_tolerance)
                          : INFINITY)) {
            tidier->progress.has_camera |= camera != NULL;
            return true;
        }
        if (!camera && !camera_equal(&game->camera, &act->camera))
            return false;
    }
    return false;
}

static bool try_phrases(Tidier *tidier, const Act *act, const Camera *camera) {
    bool is_sensitive = act->type == ACT_ORDER || tidier->state->has_failed;
    return try_phrases_at(tidier, act, camera,
                          is_sensitive ? tidier->state->precision : PRECISION_ROUNDED);
}

// An order on the minimap may be to a place that the recorded camera never showed.
static bool try_looking_at_goal(Tidier *tidier, const Act *act) {
    Camera camera = act->camera;
    const Game *game = &tidier->draft->stage->game;
    planar_camera_center_on(&(PlanarCamera){.camera = &camera, .mode = game->settings.camera_mode},
                            order_goal(&act->after.order));
    return act->type == ACT_ORDER && try_phrases(tidier, act, &camera);
}

// A one-line gesture needs both its ends in the main view at once. They are not there if the camera
// moved far during a drag, or if an end is on the mirror or the minimap.
static bool try_press_and_release(Tidier *tidier, const Act *act) {
    text_add(&tidier->draft->lines, RAW_NOTE);
    press_write(&tidier->draft->stage->game, act, &tidier->draft->lines);
    if (!try_lines(tidier, NULL, 0))
        return false;
    release_write(&tidier->draft->stage->game, act, &tidier->draft->lines);
    tidier->draft->raw_stretches++;
    return try_lines(tidier, &act->after, INFINITY);
}

// Tries the forms of a gesture from the simplest to the rawest. After a failure, the script may end
// in half a gesture.
static bool try_gesture(Tidier *tidier, const Act *act) {
    // A click on a name finds its unit wherever it has walked to, so no wait may be needed.
    if (act->type == ACT_CLICK && act->was_walking && try_phrases(tidier, act, NULL))
        return true;
    sync_time(tidier, act->tick, act->was_walking);
    return try_phrases(tidier, act, NULL) || try_phrases(tidier, act, &act->camera) ||
           try_looking_at_goal(tidier, act) ||
           try_phrases_at(tidier, act, &act->camera, PRECISION_EXACT) ||
           try_press_and_release(tidier, act);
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
static void try_waypoints(Tidier *tidier, const Act *rest) {
    const Game *game = &tidier->draft->stage->game;
    const Act *first = rest, *last = NULL;
    for (const Act *act = rest - 1; act >= tidier->transcript->acts.items && act->type != ACT_REST;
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
        text_add(&tidier->draft->lines, "wait until ");
        arrival_write(game->level, &passing, &tidier->draft->lines);
        add_timeout(&tidier->draft->lines, rest, " for");
        text_add(&tidier->draft->lines, "\n");
        try_lines(tidier, NULL, 0);
    }
}

// Writes `wait until idle`, and checks where the units stop.
static bool try_rest(Tidier *tidier, const Act *act) {
    const Transcript *transcript = tidier->transcript;
    try_waypoints(tidier, act);
    text_add(&tidier->draft->lines, "wait until idle");
    add_timeout(&tidier->draft->lines, act, "");
    text_add(&tidier->draft->lines, "\n");
    add_excerpt(&tidier->draft->lines, &transcript->texts, act->text);
    bool holds = try_lines(tidier, NULL, 0);
    for (size_t i = 0; holds && i < act->rest_position_count; i++) {
        const RestPosition *rest = &transcript->rest_positions.items[act->first_rest_position + i];
        Vec3 position =
            transform_position(&tidier->draft->stage->level.scene.transforms[rest->slot]);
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

static bool try_act(Tidier *tidier, const Act *act) {
    const Transcript *transcript = tidier->transcript;
    const Act *next = act + 1 < transcript->acts.items + transcript->acts.count ? act + 1 : NULL;
    if (act->type == ACT_REST)
        return try_rest(tidier, act);
    if (act->type == ACT_LINE &&
        string_starts_with(text_string(&transcript->texts) + act->text.start, "scene"))
        tidier->progress.has_camera = false;
    if (next && is_superseded(act, next))
        return true;
    if (act->type == ACT_KEY) {
        if (act->needs_its_time)
            sync_time(tidier, act->tick, act->was_walking);
        chord_write(act->chord, &tidier->draft->lines);
    }
    bool is_checked_by_rest = act->type == ACT_ORDER && next && next->type == ACT_REST &&
                              !act->after.order.is_queued && next->arrival.witness != NO_SLOT &&
                              !act->was_walking &&
                              !is_near(&tidier->draft->stage->game, &next->arrival, 2);
    if (act->type > ACT_SIZE && !(act->type == ACT_KEY ? try_lines(tidier, &act->after, INFINITY)
                                                       : try_gesture(tidier, act)))
        return false;
    // Two checks in a row are never left out, since a third act might undo the first.
    bool is_checked_by_next =
        act->only_selects && next && next->checks_previous && !act->checks_previous;
    if (!is_checked_by_rest && !is_checked_by_next)
        add_excerpt(&tidier->draft->lines, &transcript->texts, act->text);
    return try_lines(tidier, NULL, 0);
}

// Falls back to the stretch's raw events.
static bool try_events(Tidier *tidier, const Stretch *stretch) {
    sync_time(tidier, stretch->tick, stretch->was_walking);
    text_add(&tidier->draft->lines, RAW_NOTE);
    camera_write(&tidier->draft->stage->game, &stretch->camera, true, &tidier->draft->lines);
    script_add_event(&tidier->draft->lines,
                     &(Event){.type = stretch->pointer.inside ? EVENT_MOVE : EVENT_LEAVE,
                              .point = stretch->pointer.point});
    add_excerpt(&tidier->draft->lines, &tidier->transcript->raw, stretch->raw);
    tidier->draft->raw_stretches++;
    tidier->progress.has_camera = true;
    return try_lines(tidier, &stretch->after, INFINITY);
}

static void go_back(Tidier *tidier, Progress progress) {
    draft_rewind(tidier->draft, progress.length);
    tidier->draft->raw_stretches = progress.raw_stretches;
    tidier->progress = progress;
}

static bool try_stretch(Tidier *tidier, size_t index) {
    const Stretch *stretch = &tidier->transcript->stretches.items[index];
    StretchState *state = &tidier->states[index];
    state->start = (Progress){tidier->draft->script.length, tidier->draft->raw_stretches,
                              tidier->progress.lag, tidier->progress.has_camera};
    tidier->state = state;
    for (size_t i = stretch->first_act; i < stretch->end_act; i++) {
        const Act *act = &tidier->transcript->acts.items[i];
        if (try_act(tidier, act))
            continue;
        go_back(tidier, state->start);
        // If units stop in the wrong place, the cause is an earlier order, so raw events here
        // cannot help.
        return act->type != ACT_REST && try_events(tidier, stretch);
    }
    return true;
}

// The last resort: the recording itself, up to the end of a stretch.
static void copy_raw_through(Tidier *tidier, size_t index) {
    Excerpt last = tidier->transcript->stretches.items[index].raw;
    text_clear(&tidier->draft->script);
    text_add(&tidier->draft->script, RAW_NOTE);
    add_excerpt(&tidier->draft->script, &tidier->transcript->raw,
                (Excerpt){0, last.start + last.length});
    go_back(tidier, (Progress){.length = tidier->draft->script.length, .raw_stretches = index + 1});
}

// A stretch fails when an earlier order has come out a little differently. So the stretches just
// before it are made more precise, and then ever more of them, but none before `first`. Returns the
// earliest that changed, or SIZE_MAX if none could.
static size_t sharpen(Tidier *tidier, size_t first, size_t failed) {
    enum { FIRST_SPAN = 8, SPAN_GROWTH = 4 };
    tidier->states[failed].has_failed = true;
    for (Precision precision = PRECISION_FINE; precision <= PRECISION_EXACT; precision++) {
        for (size_t span = FIRST_SPAN, from = SIZE_MAX; from != first; span *= SPAN_GROWTH) {
            size_t earliest = SIZE_MAX;
            from = failed - MIN(span, failed - first);
            for (size_t i = failed + 1; i-- > from;) {
                earliest = tidier->states[i].precision < precision ? i : earliest;
                tidier->states[i].precision = MAX(tidier->states[i].precision, precision);
            }
            if (earliest != SIZE_MAX)
                return earliest;
        }
    }
    return SIZE_MAX;
}

static void write_stretches(Tidier *tidier) {
    size_t first = 0; // all before this are raw
    go_back(tidier, (Progress){0});
    for (size_t next = 0; next < tidier->transcript->stretches.count;) {
        if (try_stretch(tidier, next)) {
            next++;
            continue;
        }
        size_t earliest = sharpen(tidier, first, next);
        if (earliest == SIZE_MAX) {
            copy_raw_through(tidier, next);
            first = ++next;
        } else {
            go_back(tidier, tidier->states[earliest].start);
            next = earliest;
        }
    }
}

bool scene_tidy(Draft *draft, const char *recording, size_t *line_count, Error *error) {
    Transcript transcript = {0};
    Tidier tidier = {.transcript = &transcript, .draft = draft};
    bool made = transcript_make(&transcript, draft->stage, recording, draft->path, error) &&
                ((tidier.states = calloc(transcript.stretches.count + 1, sizeof *tidier.states)) ||
                 fail_memory(error));
    if (made)
        write_stretches(&tidier);
    *line_count = transcript.line_count;
    free(tidier.states);
    transcript_free(&transcript);
    return made;
}
