// `picket replay`: runs a suite of scripts, prints their verdicts and writes the reports.
#include "app/commands.h"
#include "app/report.h"

#include "files/output_file.h"
#include "model/path.h"
#include "replay/driver/game_driver.h"
#include "replay/report/html_report.h"
#include "replay/report/junit.h"
#include "replay/run/runner.h"
#include "replay/run/suite.h"

#include <string.h>
#include <unistd.h>

enum { ANSI_RED = 31, ANSI_GREEN = 32 };

static bool wants_color(void) {
    const char *refused = getenv("NO_COLOR"), *terminal = getenv("TERM");
    return isatty(STDOUT_FILENO) && !(refused && refused[0]) &&
           !(terminal && strcmp(terminal, "dumb") == 0);
}

static void print_verdict(const ScriptResult *result) {
    const char *word = script_result_verdict(result);
    fflush(stdout);
    if (result->message)
        fprintf(result->status == STATUS_FAILED ? stdout : stderr, "%s\n", result->message);
    Line path = line_format("%s", result->path);
    if (wants_color())
        printf("\033[1;%dm%s\033[0m %s\n", result->status ? ANSI_RED : ANSI_GREEN, word, path.text);
    else
        printf("%s %s\n", word, path.text);
    fflush(stdout);
}

static void run_and_report(ScriptResult *result, Stage *stage, const RunOptions *options) {
    Error error;
    double start = clock_seconds();
    bool ran = !result->status;
    if (ran && options->watcher && options->watcher->closed) {
        error_set(&error, STATUS_FAILED, "%s: not run: the window was closed", result->path);
        script_result_fail(result, &error);
    } else if (ran && !run_script(stage, result->path, result->label, options, &error)) {
        script_result_fail(result, &error);
    }
    result->seconds = clock_seconds() - start;
    print_verdict(result);
    if (ran && result->status == STATUS_FAILED && options->watcher)
        watcher_stop_at(options->watcher, &error);
}

// Writes the HTML report. If `suite` is NULL, only checks that the report may be written.
static bool write_page(const Suite *suite, const char *folder, Error *error) {
    char *path = html_report_path(folder);
    bool written =
        (path || fail_memory(error)) &&
        (!path_is_file(folder) ||
         FAIL_INPUT(error, "picket: --report needs a folder's name: %s is a file", folder)) &&
        (suite ? html_report_write(suite, path, error)
               : file_may_replace(path, REPLACE_REPORT, error));
    free(path);
    return written;
}

static Status run_suite(Suite *suite, Stage *stage, const Options *options) {
    Error error;
    Watcher watcher = {.stage = stage};
    // With --game, Picket's own window opens only if a script has a scene.
    if (options->watch && !options->game.arguments && !watcher_open(&watcher, &error))
        return report(&error);
    Outputs outputs = {0};
    for (size_t i = 0; i < suite->count; i++) {
        if (!inputs_add_script(&outputs.inputs, suite->items[i].path, &error)) {
            outputs_free(&outputs);
            return report(&error);
        }
    }
    FrameTrace trace = {0};
    GameDriver game = {.command = &options->game,
                       .watcher = options->watch ? &watcher : NULL,
                       .trace = options->twice ? &trace : NULL};
    RunOptions run = {.out = options->out,
                      .draws = options->draw,
                      .updates = options->update,
                      .watcher = options->watch ? &watcher : NULL,
                      .printed = stdout,
                      .outputs = &outputs,
                      .accepts = options->accept,
                      .twice = options->twice,
                      .game = options->game.arguments ? game_driver(&game) : (Driver){0}};
    Status worst = STATUS_OK;
    size_t passed = 0;
    for (size_t i = 0; i < suite->count; i++) {
        run.pictures = &suite->items[i].pictures;
        run_and_report(&suite->items[i], stage, &run);
        game_driver_stop(&game);
        ARRAY_FREE(&trace.ticks);
        trace = (FrameTrace){0};
        passed += !suite->items[i].status;
        worst = MAX(worst, suite->items[i].status);
    }
    outputs_free(&outputs);
    if (options->junit && !junit_write(suite, options->junit, &error))
        worst = report(&error);
    if (options->report && !write_page(suite, options->report, &error))
        worst = report(&error);
    printf("%zu passed, %zu failed\n", passed, suite->count - passed);
    return worst;
}

// Catches an option whose value was forgotten, and which therefore took a script's path as its own.
static bool check_outputs(const Options *options, Error *error) {
    if (options->junit && !file_may_replace(options->junit, REPLACE_JUNIT, error))
        return FAIL_AT(error, "picket: --junit needs the report's name: ");
    if (options->report && !write_page(NULL, options->report, error))
        return false;
    return !string_ends_with(options->out, ".replay") || !path_is_file(options->out) ||
           FAIL_INPUT(error, "picket: --out needs a folder's name: %s is a script", options->out);
}

Status command_replay(const Options *options) {
    Suite suite = {0};
    Error error;
    bool listed = check_outputs(options, &error);
    for (size_t i = 0; listed && i < options->paths.count; i++)
        listed = suite_add(&suite, options->paths.items[i]) || fail_memory(&error);
    listed = listed && suite_make_labels_unique(&suite, &error);
    Stage stage;
    stage_init(&stage, &options->settings);
    Status status = listed ? run_suite(&suite, &stage, options) : report(&error);
    stage_free(&stage);
    suite_free(&suite);
    return status;
}
