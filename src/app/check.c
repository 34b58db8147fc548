// `picket check`: loads each scene or model without a window, and reports what is wrong with it.
#include "app/commands.h"
#include "app/model_report.h"
#include "app/report.h"

#include "files/preview_clips.h"
#include "files/scene_file.h"
#include "model/model_file.h"

#include <stdio.h>

static void warn(void *context, const char *message) {
    (void)context;
    fprintf(stderr, "%s\n", message);
}

// Returns true, with an error, if a clip cannot be played.
static bool find_damaged_clip(const char *path, const Skeleton *skeleton, Error *error) {
    for (size_t i = 0; i < skeleton->clips.count; i++)
        if (skeleton->clips.items[i].fault)
            return !FAIL_INPUT(error, "%s: it opens, but clip '%.200s' cannot be played", path,
                               skeleton_name(skeleton, skeleton->clips.items[i].name));
    return false;
}

static bool check_clip_file(const char *path, const Model *model, Error *error) {
    bool is_whole = !find_damaged_clip(path, model->skeleton, error);
    if (is_whole)
        puts(line_format("%s: ok, a file of clips with no mesh", path).text);
    return (model_report(model, NULL) || fail_memory(error)) && is_whole;
}

static bool check_preview(const char *path, const Model *model, Assets *assets, Error *error) {
    Fit fit = {.root = TRANSFORM_IDENTITY};
    ClipGuess guess;
    bool is_chosen =
        preview_clips_choose(path, model, PREVIEW_LIKELY_CLIPS, assets, &fit, &guess, error);
    if (is_chosen)
        model_report_preview(model, fit.skeleton, guess);
    skeleton_release(fit.skeleton);
    return is_chosen;
}

static bool check_source(const char *source, Assets *assets, Error *error) {
    const Model *model = NULL;
    if (model_has_known_extension(source) && !(model = assets_model(assets, source, error)))
        return false;
    if (model && model_is_only_clips(model))
        return check_clip_file(source, model, error);
    Level level;
    if (!level_load(&level, source, &(PreviewOptions){.axes.up = UP_Y, .clips = PREVIEW_NO_CLIPS},
                    assets, error))
        return false;
    bool is_whole = !model || !find_damaged_clip(source, model->skeleton, error);
    uint32_t count = level.scene.count - (level.floor != NO_SLOT);
    if (is_whole)
        puts(line_format("%s: ok, %u entit%s", source, count, count == 1 ? "y" : "ies").text);
    if (model && !model_report(model, scene_mesh_of(&level.scene, 0)))
        is_whole = fail_memory(error);
    level_free(&level);
    return is_whole && (!model || check_preview(source, model, assets, error));
}

static Status check(const char *source) {
    Assets assets = {.listener.warning = warn};
    Error error;
    bool is_ok = check_source(source, &assets, &error);
    assets_forget(&assets);
    return is_ok ? STATUS_OK : report(&error);
}

Status command_check(const Options *options) {
    Status worst = STATUS_OK;
    for (size_t i = 0; i < options->paths.count; i++) {
        Status status = check(scene_source_of_argument(options->paths.items[i]));
        worst = MAX(worst, status);
    }
    return worst;
}
