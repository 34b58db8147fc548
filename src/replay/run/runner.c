#include "replay/run/runner.h"

#include "core/base/limit.h"
#include "files/scene_file.h"
#include "files/text_file.h"
#include "model/path.h"
#include "replay/run/facts.h"
#include "replay/run/frames.h"
#include "replay/run/gestures.h"

#include <string.h>

Driver runner_driver(Runner *runner) {
    return runner->script.games ? runner->options->game : scene_driver(&runner->scene);
}

static bool wait_one_tick(Driver driver, Error *error) {
    return driver_tick(driver) < LIMIT_TICKS
               ? DRIVE(driver, advance, 1, error)
               : FAIL_INPUT(error, "the script is past the limit of " LIMIT_TICKS_TEXT);
}

static bool wait_until_idle(Driver driver, int timeout, Error *error) {
    for (int ticks = 0; !DRIVE(driver, check_idle, error); ticks++) {
        if (ticks == timeout)
            return FAIL_AT(error, "not idle after %d ticks: ", timeout);
        if (!wait_one_tick(driver, error))
            return false;
    }
    return true;
}

static FrameContext frame_context_of(Runner *runner) {
    return (FrameContext){
        runner_driver(runner),
        runner->scene.stage,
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
    bool held = (reference || fail_memory(error)) && check_frame(runner, command, reference, error);
    free(reference);
    return held;
}

// Lets ticks pass until an expectation holds. `reference` is NULL unless the fact is a frame.
static bool wait_until_holds(Runner *runner, const Command *command, const Image *reference,
                             Error *error) {
    Driver driver = runner_driver(runner);
    for (int ticks = 0;; ticks++) {
        if (reference ? frame_check(driver, command, reference, error)
                      : fact_check(driver, command, error))
            return true;
        if (error->status != STATUS_FAILED)
            return false;
        if (ticks == command->timeout)
            return FAIL_AT(error, "after waiting %d ticks: ", ticks);
        if (!wait_one_tick(driver, error))
            return false;
    }
}

// Runs `wait until FACT`. Neither --update nor --accept applies: nothing says when to stop waiting.
static bool wait_until(Runner *runner, const Command *command, Error *error) {
    if (command->fact != FACT_FRAME)
        return wait_until_holds(runner, command, NULL, error);
    FrameContext context = frame_context_of(runner);
    char *path = path_beside(runner->script.path, command->name);
    Image *reference =
        path || fail_memory(error) ? frame_load_awaited(&context, path, error) : NULL;
    bool held = reference && wait_until_holds(runner, command, reference, error);
    image_release(reference);
    free(path);
    return held;
}

// Runs `screenshot`, `print` or `expect`.
static bool observe(Runner *runner, const Command *command, Error *error) {
    if (runner->options->is_silent &&
        (command->type != COMMAND_EXPECT || fact_needs_frame(command->fact)))
        return true;
    if (command->type == COMMAND_SCREENSHOT) {
        FrameContext context = frame_context_of(runner);
        return frame_save(&context, command->name, error);
    }
    if (command->fact == FACT_FRAME)
        return expect_frame(runner, command, error);
    Driver driver = runner_driver(runner);
    if (command->type == COMMAND_EXPECT)
        return fact_check(driver, command, error) ||
               (runner->options->accepts && error->status == STATUS_FAILED &&
                command->fact != FACT_OUTPUT &&
                accept_fact(&runner->acceptance, driver, &runner->script, runner->text, command,
                            error));
    text_clear(&runner->line);
    if (!fact_write(driver, command, &runner->line, error))
        return false;
    fprintf(runner->options->printed, "%s\n", text_string(&runner->line));
    return true;
}

static bool execute(Runner *runner, const Command *command, Error *error) {
    Driver driver = runner_driver(runner);
    if (!DRIVE(driver, begin_command, &runner->script, command, error))
        return false;
    switch (command->type) {
    case COMMAND_WAIT: return DRIVE(driver, advance, command->ticks, error);
    case COMMAND_WAIT_UNTIL_IDLE: return wait_until_idle(driver, command->timeout, error);
    case COMMAND_SCREENSHOT:
    case COMMAND_PRINT: return observe(runner, command, error);
    case COMMAND_EXPECT: return (command->waits ? wait_until : observe)(runner, command, error);
    default: return gesture_run(driver, command, error);
    }
}

static bool run_command(Runner *runner, const Command *command, Error *error) {
    if (execute(runner, command, error))
        return true;
    const Watcher *watcher = runner->options->watcher;
    if (error->status == STATUS_FAILED) {
        FrameContext context = frame_context_of(runner);
        error_prepend(error, "tick %llu: ", (unsigned long long)driver_tick(context.driver));
        bool has_pictures = command->fact == FACT_FRAME && !command->waits;
        if (!has_pictures && !runner->options->is_silent && !(watcher && watcher->closed))
            frame_attach(&context, error);
    }
    return FAIL_AT(error, "%s:%zu: ", runner->script.path, runner->script.line);
}

// Tracks the current scene while a script is checked, before it runs.
typedef struct {
    Stage *stage;
    char *source; // of the scene at this line
    bool is_loaded;
    bool has_game; // --game is given
} CheckState;

// Checks that the script and the command line agree about a game, and catches a point written as
// 3,4. An entity may really have that name, so the scene is loaded to look it up. Nothing else
// loads a scene during the check.
static bool check_command(void *context, const Script *script, const Command *command,
                          Error *error) {
    CheckState *state = context;
    if (command->type == COMMAND_SCENE) {
        free(state->source);
        state->source = scene_source(script->path, command->name, script->rules);
        state->is_loaded = false;
    }
    if (command->type == COMMAND_GAME && !state->has_game)
        return FAIL_INPUT(
            error,
            "the script drives a game; name that last on the command line, as --game ./mygame");
    // Such a script would run on the default scene, and seem to have tested the game.
    if (state->has_game && command_needs_scene(command) && !script->games && !script->has_scene)
        return FAIL_INPUT(error,
                          "with --game, a script begins with a 'game' line or a 'scene' line");
    if (script->games || !command_may_mean_point(command))
        return true;
    if (!state->is_loaded &&
        !((state->source || fail_memory(error)) && stage_load(state->stage, state->source, error)))
        return false;
    state->is_loaded = true;
    return names_find(&state->stage->level.names, command->gesture_target.name) != NO_NAME ||
           FAIL_INPUT(error, "no entity is named '%.200s'; a point is written X Y, with a space",
                      command->gesture_target.name);
}

static bool check_script(Stage *stage, const char *path, const Text *text,
                         const RunOptions *options, Error *error) {
    CheckState state = {stage, strdup(DEFAULT_SCENE), false, options->game.ops != NULL};
    bool valid = script_check(path, text_string(text), check_command, &state, error);
    free(state.source);
    return valid;
}

Runner runner_start(Stage *stage, const char *path, const char *label, const RunOptions *options) {
    stage_reset(stage);
    return (Runner){
        {.stage = stage, .options = options}, options, label, .script = script_start(path, "")};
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

// Whatever makes the rehearsal fail is reported by the run that follows, or shows as a difference.
static void rehearse(Stage *stage, const char *path, const Text *text, Driver game) {
    const RunOptions silent = {.is_silent = true, .game = game};
    Runner runner = runner_start(stage, path, "", &silent);
    Error unused;
    runner_run(&runner, text_string(text), &unused);
    runner_free(&runner);
}

bool run_script(Stage *stage, const char *path, const char *label, const RunOptions *options,
                Error *error) {
    Text text = {0};
    bool ok = text_file_read(path, &text, error) &&
              check_script(stage, path, &text, options, error) &&
              (path_is_file(path) || !options->outputs ||
               inputs_add_text(&options->outputs->inputs, path, text_string(&text), error));
    if (ok && options->twice)
        rehearse(stage, path, &text, options->game);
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
