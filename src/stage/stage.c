#include "stage/stage.h"

#include "files/picture_file.h"
#include "files/scene_file.h"
#include "level/team_colors.h"
#include "model/model_file.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

enum { NOTICE_TICKS = 3 * TICKS_PER_SECOND, PROBLEM_TICKS = 12 * TICKS_PER_SECOND };

static Settings settings_under(const Stage *stage, const ScriptRules *rules,
                               const SettingList *scene_settings) {
    Settings settings = stage->defaults;
    rules_apply_defaults(rules, &settings);
    setting_list_apply(scene_settings, &settings);
    setting_list_apply(stage->overrides, &settings);
    return settings;
}

static Settings layered_settings(const Stage *stage, const SettingList *scene_settings) {
    return settings_under(stage, stage->rules, scene_settings);
}

Settings stage_settings_under(const Stage *stage, const ScriptRules *rules) {
    return settings_under(stage, rules, &stage->level.settings);
}

// Makes `level` current, and takes ownership of it, `picker` and `source`.
static void adopt_level(Stage *stage, const Level *level, const Picker *picker, char *source) {
    display_forget_scene(&stage->display);
    level_free(&stage->level);
    free(stage->source);
    stage->level = *level;
    stage->source = source;
    stage->loads++;
    stage->loaded = layered_settings(stage, &stage->level.settings);
    if (stage->rules->lightens_lost_rings)
        team_colors_lighten_rings(&stage->level);
    game_enter(&stage->game, &stage->level, picker, &stage->loaded);
}

static void warn(void *stage, const char *message) {
    stage_notify(stage, message, true);
}

static void advise(void *context, const char *message) {
    Stage *stage = context;
    if (stage->rules->keeps_advice_off_screen)
        fprintf(stderr, "%s\n", message);
    else
        stage_notify(stage, message, true);
}

void stage_init(Stage *stage, const SettingList *overrides) {
    *stage =
        (Stage){.defaults = settings_default(),
                .overrides = overrides,
                .assets.listener = {.warning = warn, .advice = advise, .warning_context = stage}};
    stage_reset(stage);
}

void stage_reset(Stage *stage) {
    game_free(&stage->game);
    stage->game = game_create();
    stage->rules = rules_newest();
    stage->notice = (Notice){0};
    Level empty = level_empty();
    adopt_level(stage, &empty, &(Picker){0}, NULL);
}

void stage_free(Stage *stage) {
    display_close(&stage->display);
    game_free(&stage->game);
    level_free(&stage->level);
    assets_forget(&stage->assets);
    free(stage->source);
}

void stage_set_defaults(Stage *stage, const Settings *defaults) {
    Settings before = stage->loaded;
    stage->defaults = *defaults;
    stage->loaded = layered_settings(stage, &stage->level.settings);
    settings_take_changes(&stage->game.settings, &before, &stage->loaded);
}

void stage_use_rules(Stage *stage, const ScriptRules *rules) {
    stage->rules = rules;
    stage_set_defaults(stage, &stage->defaults);
}

static bool load(Stage *stage, const char *source, ModelAxes axes, Error *error) {
    Level level;
    if (!level_load(&level, source, &(PreviewOptions){axes, stage->rules->preview_clips},
                    &stage->assets, error))
        return false;
    Settings settings = layered_settings(stage, &level.settings);
    if (!level_check_player(&level, &settings, error)) {
        level_free(&level);
        return FAIL_AT(error, "%s: ", source);
    }
    Picker picker = {0};
    char *kept_source = strdup(source);
    if (kept_source && picker_update(&picker, &level.scene)) {
        adopt_level(stage, &level, &picker, kept_source);
        return true;
    }
    free(kept_source);
    picker_free(&picker);
    level_free(&level);
    return fail_memory(error) || FAIL_AT(error, "%s: ", source);
}

static ModelAxes default_axes(const Stage *stage) {
    return layered_settings(stage, &(SettingList){0}).model;
}

bool stage_load(Stage *stage, const char *source, Error *error) {
    return load(stage, source, default_axes(stage), error);
}

static bool shows_lone_model(const Stage *stage) {
    return stage->source && model_has_known_extension(stage->source);
}

bool stage_set(Stage *stage, const char *key, const char *value, Error *error) {
    Settings changed = stage->game.settings;
    if (!settings_set(&changed, key, value, error) ||
        !level_check_player(&stage->level, &changed, error))
        return false;
    ModelAxes old = stage->game.settings.model, axes = changed.model;
    if ((axes.up != old.up || axes.front != old.front) && shows_lone_model(stage) &&
        !load(stage, stage->source, axes, error))
        return false;
    stage->game.settings = changed;
    return true;
}

static bool open_afresh(Stage *stage, const char *source, ModelAxes axes) {
    Error error;
    stage->notice = (Notice){0};
    assets_forget(&stage->assets);
    bool opened = load(stage, source, axes, &error);
    if (!opened)
        stage_notify(stage, error.message, true);
    return opened;
}

bool stage_open(Stage *stage, const char *source) {
    return open_afresh(stage, source, default_axes(stage));
}

// Entities restart as the file has them. The camera and the settings stay as the player left them,
// except where the file has changed.
static void reload(Stage *stage) {
    Game *game = &stage->game;
    Settings played = game->settings, before = stage->loaded;
    Camera camera = game->camera, home = game->home;
    if (!stage->source || !open_afresh(stage, stage->source, played.model))
        return;
    settings_take_changes(&played, &before, &stage->loaded);
    game->settings = played;
    if (camera_equal(&home, &game->home))
        game->camera = camera;
    if (!stage->notice.until)
        stage_notify(stage, "Reloaded", false);
}

static void turn_model(Stage *stage) {
    if (!shows_lone_model(stage)) {
        stage_notify(stage, "In a scene, a kind's \"rotation\" turns its model", false);
        return;
    }
    ModelFront front = (stage->game.settings.model.front + 1) % FRONT_COUNT;
    Camera camera = stage->game.camera;
    Error error;
    if (!stage_set(stage, "model.front", model_front_name(front), &error)) {
        stage_notify(stage, error.message, true);
        return;
    }
    stage->game.camera = camera;
    stage_notify(stage,
                 line_format("model.front %s: in a scene, give its kind \"rotation\": %d",
                             model_front_name(front), model_front_turn(front))
                     .text,
                 false);
}

static void show_orders_notice(Stage *stage) {
    if (stage->game.orders.refusal)
        stage_notify(stage, stage->game.orders.refusal, false);
    stage->game.orders.refusal = NULL;
}

// While orders are under way, any tick may bring a notice, whose time runs from then.
void stage_advance(Stage *stage, uint64_t ticks) {
    for (; ticks && !crowd_is_empty(&stage->game.orders.crowd); ticks--) {
        game_advance(&stage->game, 1);
        show_orders_notice(stage);
    }
    if (ticks)
        game_advance(&stage->game, ticks);
}

unsigned stage_handle(Stage *stage, const Event *event) {
    game_handle(&stage->game, event);
    unsigned requests = stage->game.requests;
    stage->game.requests = 0;
    show_orders_notice(stage);
    if (requests & REQUEST_RELOAD)
        reload(stage);
    if (requests & REQUEST_TURN_MODEL)
        turn_model(stage);
    return requests;
}

void stage_notify(Stage *stage, const char *message, bool is_problem) {
    Notice *notice = &stage->notice;
    snprintf(notice->text, sizeof notice->text, "%s", message);
    notice->is_problem = is_problem;
    notice->until = stage->game.tick + (is_problem ? PROBLEM_TICKS : NOTICE_TICKS);
    if (is_problem)
        fprintf(stderr, "%s\n", message);
}

void stage_take_screenshot(Stage *stage) {
    Error error;
    char stamp[32], path[64];
    time_t now = time(NULL);
    strftime(stamp, sizeof stamp, "%Y%m%d-%H%M%S", localtime(&now));
    Image *frame = display_read(&stage->display, NULL, &error);
    bool saved = false;
    errno = EEXIST;
    for (int number = 1; frame && !saved && errno == EEXIST; number++) {
        snprintf(path, sizeof path, "picket-%s-%d.png", stamp, number);
        saved = image_save(frame, path, REPLACE_NOTHING, &error);
    }
    image_release(frame);
    stage_notify(stage, saved ? line_format("Saved %s", path).text : error.message, !saved);
}

bool stage_draw(Stage *stage, Error *error) {
    Display *display = &stage->display;
    if (!display->is_open && !display_open_off_screen(display, error))
        return false;
    Frame frame = game_describe(&stage->game, NULL);
    return display_draw(display, &frame, &stage->notice, false, error);
}
