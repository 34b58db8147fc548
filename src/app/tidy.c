// `picket tidy`: the command around replay/record/tidy.h.
#include "app/commands.h"
#include "app/report.h"

#include "replay/record/tidy.h"

#include <stdio.h>

Status command_tidy(const Options *options) {
    const char *recording = options->paths.items[0], *script = options->paths.items[1];
    Stage stage;
    TidyStats stats;
    Error error;
    stage_init(&stage, &options->settings);
    bool written = tidy_recording(&stage, options->game.arguments ? &options->game : NULL,
                                  recording, script, &stats, &error);
    stage_free(&stage);
    if (!written && error.status == STATUS_FAILED)
        error_append(&error, "; only a recording that passes can be tidied");
    if (!written)
        return report(&error);
    printf("%s: %zu lines in place of %zu, and it passes\n", line_format("%s", script).text,
           stats.lines_after, stats.lines_before);
    if (stats.raw_stretches)
        printf("Raw events are kept for %zu stretch%s that no gesture reproduces\n",
               stats.raw_stretches, stats.raw_stretches == 1 ? "" : "es");
    return STATUS_OK;
}
