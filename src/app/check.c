#include "app/commands.h"
#include "app/report.h"

#include "files/scene_file.h"

#include <stdio.h>

static void warn(void *context, const char *message) {
    (void)context;
    fprintf(stderr, "%s\n", message);
}

static Status check(const char *source) {
    Assets assets = {.listener.warning = warn};
    Level level;
    Error error;
    bool loaded = level_load(&level, source, &(Showing){0}, &assets, &error);
    assets_forget(&assets);
    if (!loaded)
        return report(&error);
    uint32_t count = level.scene.count - (level.floor != NO_SLOT);
    puts(line_format("%s: ok, %u entit%s", source, count, count == 1 ? "y" : "ies").text);
    level_free(&level);
    return STATUS_OK;
}

Status command_check(const Options *options) {
    Status worst = STATUS_OK;
    for (size_t i = 0; i < options->paths.count; i++) {
        Status status = check(options->paths.items[i]);
        worst = MAX(worst, status);
    }
    return worst;
}
