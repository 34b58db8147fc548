#include "replay/record/scene_tidier.h"

#include "core/base/limit.h"
#include "replay/record/phrasing.h"
#include "replay/run/gesture_target.h"

// An order's goal may be off by this many of the steps that its place is rounded to.
#define GOAL_STEPS 10

typedef struct {
    const Transcript *transcript;
    Draft *draft;
    int64_t lag;       // the recording's tick minus the script's; held while units move
    bool is_precise;   // write positions with more digits
    size_t raw_prefix; // this many stretches at the start are copied as raw events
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
        tidier->lag = behind;
    if (behind <= tidier->lag)
        return false;
    text_printf(&tidier->draft->lines, "wait %lld\n", (long long)(behind - tidier->lag));
    return try_lines(tidier, NULL, 0);
}

// Returns whether a gesture's built-in wait would run past the next act.
static bool wait_would_overrun(const Transcript *transcript, const Act *act) {
    const Act *next = act + 1;
    return next < transcript->acts.items + transcript->acts.count && next->type != ACT_REST &&
           next->was_walking && next->tick < act->tick + GESTURE_TICKS;
}

// Tries each phrase for the act, from `camera` or, if that is NULL, from the current camera.
static bool try_phrases(Tidier *tidier, const Act *act, const Camera *camera) {
    Game *game = &tidier->draft->stage->game;
    Phrase phrases[MAX_PHRASES];
    // The phrases are made afresh each time: a failed try reloads the scene, and frees its names.
    for (int i = 0; i < phrases_for(game, act, tidier->is_precise, phrases); i++) {
        const Phrase *phrase = &phrases[i];
        Point unused;
        Error unused_error;
        if (!camera &&
            (!gesture_target_point(game, &phrase->gesture_target, &unused, &unused_error) ||
             !gesture_target_point(game, &phrase->end, &unused, &unused_error)))
            return false;
        if (camera)
            camera_write(game, camera, tidier->is_precise, &tidier->draft->lines);
        phrase_write(phrase, act, wait_would_overrun(tidier->transcript, act),
                     &tidier->draft->lines);
        if (try_lines(tidier, &act->after,
                      act->type == ACT_ORDER ? GOAL_STEPS * phrase->step : INFINITY))
            return true;
        if (!camera && !camera_equal(&game->camera, &act->camera))
            return false;
    }
    return false;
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
           try_looking_at_goal(tidier, act) || try_press_and_release(tidier, act);
}

// Writes `wait until idle`, allowing twice the recorded time, and checks where the units stop.
static bool try_rest(Tidier *tidier, const Act *act) {
    const Transcript *transcript = tidier->transcript;
    text_add(&tidier->draft->lines, "wait until idle");
    if (2 * act->ticks_walked > DEFAULT_WAIT_TICKS)
        text_printf(
            &tidier->draft->lines, " %.0f",
            lesser(DEFAULT_WAIT_TICKS * ceil(2.0 * (double)act->ticks_walked / DEFAULT_WAIT_TICKS),
                   LIMIT_TICKS));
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
    if (next && is_superseded(act, next))
        return true;
    if (act->type == ACT_KEY) {
        // A key that changes neither the selection nor the groups may be a stop, whose timing
        // matters.
        if (!act->text.length && act > transcript->acts.items &&
            act->after.groups == act[-1].after.groups)
            sync_time(tidier, act->tick, act->was_walking);
        chord_write(act->chord, &tidier->draft->lines);
    }
    bool is_input = act->type > ACT_SIZE;
    if (is_input) {
        bool reproduced = act->type == ACT_KEY ? try_lines(tidier, &act->after, INFINITY)
                                               : try_gesture(tidier, act);
        if (!reproduced)
            return false;
    }
    // A selection that is built up in steps is checked only after the last.
    if (!(is_input && next && next->only_adds))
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
    return try_lines(tidier, &stretch->after, INFINITY);
}

static bool try_stretch(Tidier *tidier, const Stretch *stretch) {
    size_t length = tidier->draft->script.length, raw_stretches = tidier->draft->raw_stretches;
    int64_t lag = tidier->lag;
    for (size_t i = stretch->first_act; i < stretch->end_act; i++) {
        const Act *act = &tidier->transcript->acts.items[i];
        if (try_act(tidier, act))
            continue;
        draft_rewind(tidier->draft, length);
        tidier->lag = lag;
        tidier->draft->raw_stretches = raw_stretches;
        // If units stop in the wrong place, the cause is an earlier order, so raw events here
        // cannot help.
        return act->type != ACT_REST && try_events(tidier, stretch);
    }
    return true;
}

// Builds the script from the start. Returns how many stretches were reproduced.
static size_t try_all(Tidier *tidier) {
    const Transcript *transcript = tidier->transcript;
    size_t done = tidier->raw_prefix;
    text_clear(&tidier->draft->script);
    if (done) {
        Excerpt last = transcript->stretches.items[done - 1].raw;
        text_add(&tidier->draft->script, RAW_NOTE);
        add_excerpt(&tidier->draft->script, &transcript->raw,
                    (Excerpt){0, last.start + last.length});
    }
    tidier->lag = 0;
    tidier->draft->raw_stretches = done;
    draft_rewind(tidier->draft, tidier->draft->script.length);
    while (done < transcript->stretches.count &&
           try_stretch(tidier, &transcript->stretches.items[done]))
        done++;
    return done;
}

bool scene_tidy(Draft *draft, const char *recording, size_t *line_count, Error *error) {
    Transcript transcript = {0};
    Tidier tidier = {.transcript = &transcript, .draft = draft};
    bool made = transcript_make(&transcript, draft->stage, recording, draft->path, error);
    // After a failure, retry with precise positions. If that fails too, copy everything up to and
    // including the failed stretch as raw events.
    for (size_t done = 0; made && (done = try_all(&tidier)) < transcript.stretches.count;) {
        tidier.raw_prefix = tidier.is_precise ? done + 1 : tidier.raw_prefix;
        tidier.is_precise = !tidier.is_precise;
    }
    *line_count = transcript.line_count;
    transcript_free(&transcript);
    return made;
}
