#include "replay/run/runner.h"

#include "core/base/limit.h"
#include "files/scene_file.h"
#include "files/text_file.h"
#include "model/path.h"
#include "replay/run/facts.h"
#include "replay/run/frames.h"
#include "replay/run/gesture_target.h"

#include <string.h>

static void send(Runner *runner, Event event) {
    const RunObserver *observer = runner->options->observer;
    if (observer)
        observer->send(observer->context, &event);
    else if (!runner->script.has_version && !runner->options->is_silent)
        version_warning_send(&runner->version_warning, runner->stage, &runner->script, &event);
    else
        stage_handle(runner->stage, &event);
}

// Draws the frame unless it is current. A minimised window draws nothing, and succeeds.
static bool draw(Runner *runner, Error *error) {
    if (!runner->frame_is_current && !window_is_empty(runner->stage->game.input.size))
        runner->frame_is_current = stage_draw(runner->stage, error);
    return runner->frame_is_current || window_is_empty(runner->stage->game.input.size);
}

// Like draw, for a caller that needs an image: a minimised window is a failure.
static bool draw_picture(Runner *runner, Error *error) {
    if (window_is_empty(runner->stage->game.input.size))
        return FAIL(error, STATUS_FAILED, "there is no frame: the window is minimised");
    return draw(runner, error);
}

static bool advance_ticks(Runner *runner, int ticks, Error *error) {
    const RunOptions *options = runner->options;
    Stage *stage = runner->stage;
    if (!options->draws && !options->watcher) {
        game_advance(&stage->game, (uint64_t)ticks);
        return true;
    }
    for (; ticks; ticks--) {
        if (options->watcher && !watcher_show_tick(options->watcher, error))
            return false;
        game_advance(&stage->game, 1);
        if (options->watcher || window_is_empty(stage->game.input.size))
            continue;
        if (!stage_draw(stage, error))
            return false;
        display_finish(&stage->display);
    }
    return true;
}

static bool wait_until_idle(Runner *runner, int timeout, Error *error) {
    const Game *game = &runner->stage->game;
    for (int ticks = 0; !game_is_at_rest(game); ticks++) {
        if (ticks == timeout && player_orders_are_under_way(&game->orders))
            return FAIL(error, STATUS_FAILED,
                        "not idle after %d ticks: '%.200s' is still on its way", timeout,
                        level_name_of(game->level, player_orders_any_walker(&game->orders)));
        if (ticks == timeout)
            return FAIL(error, STATUS_FAILED, "not idle after %d ticks: the camera is still moving",
                        timeout);
        if (game->tick >= LIMIT_TICKS)
            return FAIL_INPUT(error, "the script is past the limit of " LIMIT_TICKS_TEXT);
        if (!advance_ticks(runner, 1, error))
            return false;
    }
    return true;
}

static bool show_moment(Runner *runner, Error *error) {
    return !runner->options->watcher || watcher_show_moment(runner->options->watcher, error);
}

static void send_modifiers(Runner *runner, EventType type, unsigned modifiers) {
    for (int bit = 0; bit < MODIFIER_COUNT; bit++)
        if (modifiers >> bit & 1)
            send(runner, (Event){.type = type, .key = (Key)(KEY_CTRL + bit)});
}

static void press_chord(Runner *runner, Chord chord) {
    send_modifiers(runner, EVENT_KEY_DOWN, chord.modifiers);
    send(runner, (Event){.type = EVENT_KEY_DOWN, .key = chord.key});
}

static void release_chord(Runner *runner, Chord chord) {
    send(runner, (Event){.type = EVENT_KEY_UP, .key = chord.key});
    send_modifiers(runner, EVENT_KEY_UP, chord.modifiers);
}

// Drops the modifiers that an earlier line holds down, so that this line does not release them.
static Chord not_yet_held(const Runner *runner, Chord chord) {
    return (Chord){chord.key, (uint8_t)(chord.modifiers & ~game_modifiers(&runner->stage->game))};
}

static bool hold(Runner *runner, const Command *command, Error *error) {
    Chord chord = not_yet_held(runner, command->chord);
    press_chord(runner, chord);
    bool held =
        command->ticks ? advance_ticks(runner, command->ticks, error) : show_moment(runner, error);
    release_chord(runner, chord);
    return held;
}

static bool move_to_target(Runner *runner, const Command *command, Error *error) {
    Point point;
    if (!gesture_target_point(&runner->stage->game, &command->gesture_target, &point, error))
        return false;
    send(runner, (Event){.type = EVENT_MOVE, .point = point});
    return true;
}

static bool make_gesture(Runner *runner, const Command *command, Error *error) {
    unsigned modifiers = not_yet_held(runner, command->chord).modifiers;
    Point end;
    if (!gesture_target_point(&runner->stage->game, &command->end, &end, error) ||
        !move_to_target(runner, command, error))
        return false;
    send_modifiers(runner, EVENT_KEY_DOWN, modifiers);
    for (int presses = command->type == COMMAND_DOUBLE_CLICK ? 2 : 1; presses; presses--) {
        send(runner, (Event){.type = EVENT_BUTTON_DOWN, .button = command->event.button});
        if (command->type == COMMAND_DRAG)
            send(runner, (Event){.type = EVENT_MOVE, .point = end});
        if (!show_moment(runner, error))
            return false;
        send(runner, (Event){.type = EVENT_BUTTON_UP, .button = command->event.button});
    }
    send_modifiers(runner, EVENT_KEY_UP, modifiers);
    return advance_ticks(runner, command->ticks, error);
}

static bool load_scene(Stage *stage, const char *source, Error *error) {
    return (source || fail_memory(error)) && stage_load(stage, source, error);
}

static bool change_scene(Runner *runner, const char *name, Error *error) {
    char *source = scene_source(runner->script.path, name, runner->script.rules);
    bool loaded = load_scene(runner->stage, source, error);
    free(source);
    return loaded;
}

static bool change_setting(Runner *runner, const Command *command, Error *error) {
    if (!stage_set(runner->stage, command->name, command->value, error))
        return false;
    version_warning_note_set(&runner->version_warning, runner->stage, command->name,
                             command->value);
    return true;
}

// Runs a command that changes the game.
static bool act(Runner *runner, const Command *command, Error *error) {
    Game *game = &runner->stage->game;
    runner->frame_is_current = false;
    switch (command->type) {
    case COMMAND_SCENE: return change_scene(runner, command->name, error);
    case COMMAND_SET: return change_setting(runner, command, error);
    case COMMAND_CAMERA:
        game->camera = camera_looking_at(command->position, command->target, game->camera.fov);
        return true;
    case COMMAND_EVENT: send(runner, command->event); return true;
    case COMMAND_MOVE: return move_to_target(runner, command, error);
    case COMMAND_KEY_DOWN: press_chord(runner, command->chord); return true;
    case COMMAND_KEY_UP: release_chord(runner, command->chord); return true;
    case COMMAND_HOLD: return hold(runner, command, error);
    case COMMAND_WAIT: return advance_ticks(runner, command->ticks, error);
    case COMMAND_WAIT_UNTIL_IDLE: return wait_until_idle(runner, command->number, error);
    case COMMAND_CLICK:
    case COMMAND_DOUBLE_CLICK:
    case COMMAND_DRAG: return make_gesture(runner, command, error);
    default: return true;
    }
}

static FrameContext frame_context_of(Runner *runner) {
    return (FrameContext){
        runner->stage,
        runner->options->outputs,
        runner->options->out,
        {.script = runner->script.path, .label = runner->label, .line = runner->script.line},
        runner->options->pictures,
        &runner->acceptance};
}

static bool check_frame(Runner *runner, const Command *command, const char *reference,
                        Error *error) {
    FrameContext context = frame_context_of(runner);
    const RunOptions *options = runner->options;
    if (command->is_negated)
        return frame_expect_other(&context, reference, error);
    if (options->updates)
        return frame_update(&context, reference, error);
    return (options->accepts ? frame_accept : frame_expect)(&context, reference, error);
}

static bool expect_frame(Runner *runner, const Command *command, Error *error) {
    char *reference = path_beside(runner->script.path, command->name);
    bool held = (reference || fail_memory(error)) && draw_picture(runner, error) &&
                check_frame(runner, command, reference, error);
    free(reference);
    return held;
}

// Runs `screenshot`, `print` or `expect`.
static bool observe(Runner *runner, const Command *command, Error *error) {
    if (runner->options->is_silent &&
        (command->type != COMMAND_EXPECT || fact_needs_frame(command->fact)))
        return true;
    if (command->type == COMMAND_SCREENSHOT) {
        FrameContext context = frame_context_of(runner);
        return draw_picture(runner, error) && frame_save(&context, command->name, error);
    }
    if (command->fact == FACT_FRAME)
        return expect_frame(runner, command, error);
    if (fact_needs_frame(command->fact) && !draw(runner, error))
        return false;
    if (command->type == COMMAND_EXPECT)
        return fact_check(runner->stage, command, error) ||
               (runner->options->accepts && error->status == STATUS_FAILED &&
                accept_fact(&runner->acceptance, runner->stage, &runner->script, runner->text,
                            command, error));
    text_clear(&runner->line);
    if (!fact_write(runner->stage, command, &runner->line, error))
        return false;
    fprintf(runner->options->printed, "%s\n", text_string(&runner->line));
    return true;
}

// Attaches a screenshot to a failure. Without OpenGL the failure is still reported, with no image.
static void leave_screenshot(Runner *runner, Error *failure) {
    Error error;
    FrameContext context = frame_context_of(runner);
    if (draw_picture(runner, &error))
        frame_attach(&context, failure);
    else
        error_append(failure, "; no screenshot: %s", error.message);
}

static bool execute(Runner *runner, const Command *command, Error *error) {
    Stage *stage = runner->stage;
    if (!stage->source && command_needs_scene(command) && !stage_load(stage, DEFAULT_SCENE, error))
        return false;
    bool observes = command->type == COMMAND_SCREENSHOT || command->type == COMMAND_PRINT ||
                    command->type == COMMAND_EXPECT;
    bool done = observes ? observe(runner, command, error) : act(runner, command, error);
    return done && (!stage->game.lacks_memory || fail_memory(error));
}

static bool run_command(Runner *runner, const Command *command, Error *error) {
    Stage *stage = runner->stage;
    if (stage->rules != runner->script.rules)
        stage_use_rules(stage, runner->script.rules);
    if (runner->options->observer)
        runner->options->observer->before_command(runner->options->observer->context,
                                                  &runner->script, command);
    if (execute(runner, command, error))
        return true;
    const Watcher *watcher = runner->options->watcher;
    if (error->status == STATUS_FAILED) {
        error_prepend(error, "tick %llu: ", (unsigned long long)stage->game.tick);
        if (command->fact != FACT_FRAME && !runner->options->is_silent &&
            !(watcher && watcher->closed))
            leave_screenshot(runner, error);
    }
    return FAIL_AT(error, "%s:%zu: ", runner->script.path, runner->script.line);
}

// Tracks the current scene while a script is checked, before it runs.
typedef struct {
    Stage *stage;
    char *source; // of the scene at this line
    bool is_loaded;
} CheckState;

// Catches a point written as 3,4. An entity may really have that name, so the scene is loaded to
// look it up. Nothing else loads a scene during the check.
static bool check_target(void *context, const Script *script, const Command *command,
                         Error *error) {
    CheckState *state = context;
    if (command->type == COMMAND_SCENE) {
        free(state->source);
        state->source = scene_source(script->path, command->name, script->rules);
        state->is_loaded = false;
    }
    if (!command_may_mean_point(command))
        return true;
    if (!state->is_loaded && !load_scene(state->stage, state->source, error))
        return false;
    state->is_loaded = true;
    return names_find(&state->stage->level.names, command->gesture_target.name) != NO_NAME ||
           FAIL_INPUT(error, "no entity is named '%.200s'; a point is written X Y, with a space",
                      command->gesture_target.name);
}

static bool check_script(Stage *stage, const char *path, const Text *text, Error *error) {
    CheckState state = {stage, strdup(DEFAULT_SCENE), false};
    bool valid = script_check(path, text_string(text), check_target, &state, error);
    free(state.source);
    return valid;
}

Runner runner_start(Stage *stage, const char *path, const char *label, const RunOptions *options) {
    stage_reset(stage);
    return (Runner){stage, options, label, .script = script_start(path, "")};
}

bool runner_run(Runner *runner, const char *text, Error *error) {
    runner->script.cursor = runner->text = text;
    for (Command command; script_next(&runner->script, &command, error);) {
        if (command.type == COMMAND_END)
            return true;
        if (!run_command(runner, &command, error))
            break;
    }
    return false;
}

void runner_free(Runner *runner) {
    accept_free(&runner->acceptance);
    script_free(&runner->script);
    text_free(&runner->line);
}

bool run_script(Stage *stage, const char *path, const char *label, const RunOptions *options,
                Error *error) {
    Text text = {0};
    bool ok = text_file_read(path, &text, error) && check_script(stage, path, &text, error) &&
              (path_is_file(path) || !options->outputs ||
               inputs_add_text(&options->outputs->inputs, path, text_string(&text), error));
    Runner runner = runner_start(stage, path, label, options);
    ok = ok && runner_run(&runner, text_string(&text), error);
    if (!ok && runner.acceptance.changes.length)
        error_append(error, "; nothing in this script is accepted");
    ok = ok && accept_write(&runner.acceptance, options->outputs, stage, path, &text,
                            options->printed, error);
    runner_free(&runner);
    text_free(&text);
    return ok;
}
