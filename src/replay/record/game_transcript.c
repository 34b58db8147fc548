#include "replay/record/game_transcript.h"

#include "replay/record/game_gesture.h"
#include "replay/record/world_watch.h"
#include "replay/run/facts.h"

#include <string.h>

enum {
    SETTLE_TICKS =
        3, // the selection is checked once it and the input have been still for this long
    EFFECT_TICKS = 30, // a unit that sets off within this of an input is taken to obey it
    LIMIT_STEP = 300   // an arrival's time limit is a multiple of this
};

// It stands between the runner and the game, as a Driver that passes everything on.
typedef struct {
    GameDriver game; // first, so that the game's own DriverOps work on a Transcriber too
    GameTranscript *transcript;
    WorldWatch watch;
    bool has_world, has_failed, is_moving, selection_is_unchecked;
    Text pending;          // the raw lines that belong to no step yet
    uint64_t pending_tick; // the tick that the raw lines have reached
    uint64_t quiet_tick;   // of the last input or change of the selection
    Point pointer;
    bool held[KEY_COUNT + BUTTON_COUNT];
    int fingers;
    size_t input;                     // the last STEP_INPUT, or NO_STEP
    GameGesture gesture;              // of that step
    size_t causes[MAX_WATCHED_UNITS]; // the input that each watched unit last obeyed
} Transcriber;

static Driver game_of(Transcriber *transcriber) {
    return game_driver(&transcriber->game);
}

static uint64_t now(Transcriber *transcriber) {
    return driver_tick(game_of(transcriber));
}

static Step *step_at(const Transcriber *transcriber, size_t index) {
    return &transcriber->transcript->steps.items[index];
}

static bool is_in_stretch(const Transcriber *transcriber) {
    return transcriber->fingers || memchr(transcriber->held, true, sizeof transcriber->held);
}

static void catch_up(Transcriber *transcriber, Text *lines) {
    if (now(transcriber) > transcriber->pending_tick)
        text_printf(lines, "wait %llu\n",
                    (unsigned long long)(now(transcriber) - transcriber->pending_tick));
    transcriber->pending_tick = now(transcriber);
}

// Returns the new step, with the pending lines as its lead-in, or NULL if memory runs out.
static Step *add_step(Transcriber *transcriber, Step step) {
    catch_up(transcriber, &transcriber->pending);
    step.tick = now(transcriber);
    step.first_modifiers = step.last_modifiers = transcriber->game.modifiers;
    step.lead_in = transcriber->pending;
    transcriber->has_failed |= !ARRAY_PUSH(&transcriber->transcript->steps, step);
    if (transcriber->has_failed)
        return NULL;
    transcriber->pending = (Text){0};
    return step_at(transcriber, transcriber->transcript->steps.count - 1);
}

// An input that changed the world needs no wait before it, unless a trial shows otherwise.
static void write_gesture(Transcriber *transcriber, bool had_effect) {
    if (transcriber->input == NO_STEP)
        return;
    Step *step = step_at(transcriber, transcriber->input);
    step->form = had_effect ? FORM_LOOSE : step->form;
    text_clear(&step->tidy);
    game_gesture_write(&transcriber->gesture, step->form == FORM_LOOSE, &step->tidy);
}

static void check_selection(Transcriber *transcriber) {
    transcriber->selection_is_unchecked = false;
    Step *step = add_step(transcriber, (Step){STEP_SELECTION, .cause = transcriber->input});
    if (step &&
        !fact_add_brief_check(game_of(transcriber), &(Command){.fact = FACT_SELECTED}, &step->tidy))
        fact_add_selection_checks(game_of(transcriber), "expect", &step->tidy);
}

static void check_arrival(Transcriber *transcriber, const WatchedUnit *unit) {
    size_t cause = transcriber->causes[unit - transcriber->watch.units];
    // A unit that the player did not send is left unchecked, and so is one that stops mid-gesture.
    Step *step = cause == NO_STEP || is_in_stretch(transcriber)
                     ? NULL
                     : add_step(transcriber, (Step){STEP_ARRIVAL, .cause = cause});
    if (!step)
        return;
    double half = greater(unit->width / 2, 1e-3),
           tolerance = round(half / round_step(half)) * round_step(half);
    Text fact = {0};
    text_add(&fact, "position");
    word_add(&fact, unit->name);
    add_place(&fact, unit->position, round_step(tolerance / 5));
    text_add(&fact, " within");
    number_add_rounded(&fact, tolerance);
    // Twice the recorded time is allowed.
    uint64_t limit = (2 * (now(transcriber) - unit->start_tick) / LIMIT_STEP + 1) * LIMIT_STEP;
    text_printf(&step->tidy, "wait until %s for %llu\n", text_string(&fact),
                (unsigned long long)limit);
    text_printf(&step->events, "expect %s\n", text_string(&fact));
    transcriber->has_failed |= fact.failed;
    text_free(&fact);
}

// Credits the last input with each unit that it has set off, or sent a second order to.
static void note_causes(Transcriber *transcriber) {
    const GameGesture *gesture = &transcriber->gesture;
    bool is_recent =
        transcriber->input != NO_STEP &&
        (is_in_stretch(transcriber) || now(transcriber) - gesture->end_tick <= EFFECT_TICKS);
    bool is_order =
        gesture->press.type == EVENT_BUTTON_DOWN && gesture->press.button == BUTTON_RIGHT;
    for (size_t i = 0; i < MAX_WATCHED_UNITS; i++) {
        const WatchedUnit *unit = &transcriber->watch.units[i];
        bool sets_off = unit->is_moving && unit->start_tick == now(transcriber);
        if (is_recent && (sets_off || (unit->is_moving && unit->is_selected && is_order))) {
            transcriber->causes[i] = transcriber->input;
            write_gesture(transcriber, true);
        } else if (!unit->name[0]) {
            transcriber->causes[i] = NO_STEP;
        }
    }
}

static void note_tick(Transcriber *transcriber) {
    transcriber->has_world |= transcriber->game.process.shared->has_world;
    WorldNews news = world_watch_tick(&transcriber->watch, game_of(transcriber));
    transcriber->is_moving = news.any_moving;
    note_causes(transcriber);
    if (news.selection_changed) {
        transcriber->selection_is_unchecked = true;
        transcriber->quiet_tick = now(transcriber);
        write_gesture(transcriber, true);
    }
    if (transcriber->selection_is_unchecked && !is_in_stretch(transcriber) &&
        now(transcriber) - transcriber->quiet_tick >= SETTLE_TICKS)
        check_selection(transcriber);
    if (news.arrived)
        check_arrival(transcriber, news.arrived);
}

static bool advance(void *state, int ticks, Error *error) {
    for (; ticks; ticks--) {
        if (!DRIVE(game_of(state), advance, 1, error))
            return false;
        note_tick(state);
    }
    return true;
}

static void step_free(Step *step) {
    text_free(&step->tidy);
    text_free(&step->events);
    text_free(&step->lead_in);
}

// A double-click's second press goes on with the last input, and takes back the checks since.
static void reopen_input(Transcriber *transcriber) {
    GameTranscript *transcript = transcriber->transcript;
    Text *events = &step_at(transcriber, transcriber->input)->events;
    for (size_t i = transcriber->input + 1; i < transcript->steps.count; i++) {
        text_add(events, text_string(&step_at(transcriber, i)->lead_in));
        transcriber->selection_is_unchecked |= step_at(transcriber, i)->type == STEP_SELECTION;
        step_free(step_at(transcriber, i));
    }
    transcript->steps.count = transcriber->input + 1;
    text_add(events, text_string(&transcriber->pending));
    text_clear(&transcriber->pending);
}

static void begin_input(Transcriber *transcriber) {
    if (transcriber->selection_is_unchecked)
        check_selection(transcriber);
    Step *step = add_step(transcriber, (Step){STEP_INPUT, FORM_TIMED, .cause = NO_STEP});
    if (!step)
        return;
    transcriber->input = transcriber->transcript->steps.count - 1;
    transcriber->gesture = (GameGesture){0};
    if (!isnan(transcriber->pointer.x))
        script_add_event(&step->events, &(Event){EVENT_MOVE, .point = transcriber->pointer});
}

// Returns where the next raw line goes, with the wait before it written.
static Text *raw_lines(Transcriber *transcriber, bool is_input) {
    Text *lines = is_input && !transcriber->has_failed
                      ? &step_at(transcriber, transcriber->input)->events
                      : &transcriber->pending;
    catch_up(transcriber, lines);
    return lines;
}

static void note_held(Transcriber *transcriber, const Event *event) {
    switch (event->type) {
    case EVENT_KEY_DOWN:
    case EVENT_KEY_UP: transcriber->held[event->key] = event->type == EVENT_KEY_DOWN; break;
    case EVENT_BUTTON_DOWN:
    case EVENT_BUTTON_UP:
        transcriber->held[KEY_COUNT + event->button] = event->type == EVENT_BUTTON_DOWN;
        break;
    case EVENT_TOUCH_DOWN: transcriber->fingers++; break;
    case EVENT_TOUCH_UP: transcriber->fingers -= transcriber->fingers > 0; break;
    case EVENT_BLUR: memset(transcriber->held, 0, KEY_COUNT); break;
    default: break;
    }
}

// Returns whether an event can be left out of a tidy script, or folded into a gesture.
static bool is_incidental(const Event *event) {
    switch (event->type) {
    case EVENT_KEY_DOWN: return event->key >= KEY_CTRL;
    case EVENT_BUTTON_DOWN:
    case EVENT_WHEEL:
    case EVENT_TOUCH_DOWN:
    case EVENT_RESIZE: return false;
    default: return true;
    }
}

static bool send(void *state, const Event *event, Error *error) {
    Transcriber *transcriber = state;
    Driver game = game_of(transcriber);
    bool is_input = is_in_stretch(transcriber) || !is_incidental(event);
    bool is_modifier =
        (event->type == EVENT_KEY_DOWN || event->type == EVENT_KEY_UP) && event->key >= KEY_CTRL;
    if (is_input && !is_in_stretch(transcriber))
        (game_gesture_is_repeated(&transcriber->gesture, game, event, transcriber->pointer)
             ? reopen_input
             : begin_input)(transcriber);
    script_add_event(raw_lines(transcriber, is_input), event);
    if (event->type == EVENT_MOVE)
        transcriber->pointer = event->point;
    if (is_input && !is_modifier && event->type != EVENT_MOVE && !transcriber->has_failed) {
        transcriber->quiet_tick = now(transcriber);
        game_gesture_note(&transcriber->gesture, game, event, transcriber->pointer);
        transcriber->gesture.is_other |=
            event->type == EVENT_BUTTON_DOWN && isnan(transcriber->pointer.x);
        note_held(transcriber, event);
        write_gesture(transcriber, false);
    }
    bool sent = DRIVE(game, send, event, error);
    if (is_input && !transcriber->has_failed)
        step_at(transcriber, transcriber->input)->last_modifiers = transcriber->game.modifiers;
    return sent;
}

static bool type(void *state, const char *text, Error *error) {
    Transcriber *transcriber = state;
    if (!is_in_stretch(transcriber))
        begin_input(transcriber);
    Text *lines = raw_lines(transcriber, true);
    text_add(lines, "type");
    word_add(lines, text);
    text_add(lines, "\n");
    transcriber->gesture.has_text = true;
    return DRIVE(game_of(transcriber), type, text, error);
}

static void add_game_line(Transcriber *transcriber, const Script *script, const Command *command) {
    Step *step = add_step(transcriber, (Step){STEP_LINE, FORM_TIMED, .cause = NO_STEP});
    if (!step)
        return;
    if (script->games == 1)
        text_printf(&step->tidy, "version %d\n", script->rules->version);
    text_add(&step->tidy, "game");
    for (size_t i = 0; i < command->argument_count; i++)
        word_add(&step->tidy, command->arguments[i]);
    text_add(&step->tidy, "\n");
    step->last_modifiers = 0;
    memset(transcriber->held, 0, sizeof transcriber->held);
    transcriber->watch = (WorldWatch){0};
    transcriber->gesture = (GameGesture){0};
    transcriber->pointer = (Point){NAN, NAN};
    transcriber->input = NO_STEP;
    transcriber->fingers = 0;
    transcriber->selection_is_unchecked = false;
    for (size_t i = 0; i < MAX_WATCHED_UNITS; i++)
        transcriber->causes[i] = NO_STEP;
}

static bool begin_command(void *state, const Script *script, const Command *command, Error *error) {
    Transcriber *transcriber = state;
    transcriber->transcript->line_count = script->line;
    if (command->type == COMMAND_GAME)
        add_game_line(transcriber, script, command);
    return DRIVE(game_of(transcriber), begin_command, script, command, error);
}

// Lets the game run on until its units rest. Input after the last check is dropped: it tests
// nothing, and is often the key that quits.
static void finish(Transcriber *transcriber) {
    GameTranscript *transcript = transcriber->transcript;
    Error unused;
    bool is_running = true;
    transcriber->gesture.is_other |= is_in_stretch(transcriber);
    write_gesture(transcriber, false);
    memset(transcriber->held, 0, sizeof transcriber->held);
    transcriber->fingers = 0;
    for (int tick = 0;
         is_running && tick < DEFAULT_WAIT_TICKS && (tick < EFFECT_TICKS || transcriber->is_moving);
         tick++)
        is_running = advance(transcriber, 1, &unused);
    while (transcript->steps.count > 1 &&
           step_at(transcriber, transcript->steps.count - 1)->type == STEP_INPUT)
        step_free(step_at(transcriber, --transcript->steps.count));
}

static bool check_transcript(const Transcriber *transcriber, const char *path, Error *error) {
    const GameTranscript *transcript = transcriber->transcript;
    bool has_memory = !transcriber->has_failed;
    for (const Step *step = transcript->steps.items;
         step < transcript->steps.items + transcript->steps.count; step++)
        has_memory &= !step->tidy.failed && !step->events.failed && !step->lead_in.failed;
    if (!has_memory)
        return fail_memory(error);
    return transcriber->has_world ||
           FAIL_INPUT(error,
                      "%s: tidy writes names and places, and the game exposes no world that has "
                      "any; see picket_world_expose",
                      path);
}

bool game_transcript_make(GameTranscript *transcript, Stage *stage, const GameCommand *command,
                          const char *path, Error *error) {
    *transcript = (GameTranscript){0};
    Transcriber transcriber = {.game.command = command, .transcript = transcript, .input = NO_STEP};
    DriverOps ops = *game_of(&transcriber).ops;
    ops.begin_command = begin_command;
    ops.send = send;
    ops.type = type;
    ops.advance = advance;
    bool made = run_script(stage, path, "",
                           &(RunOptions){.is_silent = true, .game = {&ops, &transcriber}}, error) &&
                (transcriber.game.home ||
                 FAIL_INPUT(error, "%s: it has no 'game' line, so tidy it without --game", path));
    if (made)
        finish(&transcriber);
    game_driver_stop(&transcriber.game);
    text_free(&transcriber.pending);
    return made && check_transcript(&transcriber, path, error);
}

void game_transcript_free(GameTranscript *transcript) {
    for (size_t i = 0; i < transcript->steps.count; i++)
        step_free(&transcript->steps.items[i]);
    ARRAY_FREE(&transcript->steps);
}
