#include "replay/record/tidy.h"

#include "files/folders.h"
#include "files/output_file.h"
#include "replay/driver/game_driver.h"
#include "replay/record/game_tidier.h"
#include "replay/record/scene_tidier.h"

#include <sys/stat.h>

static bool check_destination(const char *script, Error *error) {
    struct stat status;
    return (lstat(script, &status) != 0 ||
            FAIL(error, STATUS_SYSTEM,
                 "%s: cannot write: the file exists, and tidy never overwrites one", script)) &&
           path_make_folders_for(script, error);
}

static bool run_and_write(Draft *draft, const char *recording, Error *error) {
    const Text *script = &draft->script;
    if (script->failed)
        return fail_memory(error);
    if (!script->length)
        return FAIL_INPUT(error, "%s: nothing happens in it that a test would keep", recording);
    runner_free(&draft->runner);
    draft->runner = runner_start(draft->stage, draft->path, "", &draft->options);
    return script_check(draft->path, text_string(script), NULL, NULL, error) &&
           runner_run(&draft->runner, text_string(script), error) &&
           file_write(draft->path, script->bytes, script->length, REPLACE_NOTHING, error);
}

bool tidy_recording(Stage *stage, const GameCommand *game, const char *recording,
                    const char *script, TidyStats *stats, Error *error) {
    Draft draft = {stage, script, .options.is_silent = true};
    GameDriver driver = {.command = game};
    draft.options.game = game ? game_driver(&driver) : (Driver){0};
    size_t line_count = 0;
    bool written = check_destination(script, error) &&
                   (game ? game_tidy(&draft, game, recording, &line_count, error)
                         : scene_tidy(&draft, recording, &line_count, error)) &&
                   run_and_write(&draft, recording, error);
    *stats = (TidyStats){line_count, draft.runner.script.line, draft.raw_stretches};
    game_driver_stop(&driver);
    draft_free(&draft);
    return written;
}
