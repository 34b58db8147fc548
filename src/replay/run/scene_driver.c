#include "replay/run/scene_driver.h"

#include "files/scene_file.h"
#include "replay/run/gesture_target.h"
#include "replay/run/scene_facts.h"

static bool change_scene(SceneDriver *scene, const char *name, Error *error) {
    char *source = scene_source(scene->script->path, name, scene->script->rules);
    bool loaded = (source || fail_memory(error)) && stage_load(scene->stage, source, error);
    free(source);
    return loaded;
}

static bool change_setting(SceneDriver *scene, const Command *command, Error *error) {
    if (!stage_set(scene->stage, command->name, command->value, error))
        return false;
    version_warning_note_set(&scene->version_warning, scene->stage, command->name, command->value);
    return true;
}

static bool begin_command(void *state, const Script *script, const Command *command, Error *error) {
    SceneDriver *scene = state;
    Stage *stage = scene->stage;
    const RunObserver *observer = scene->options->observer;
    scene->script = script;
    if (stage->rules != script->rules)
        stage_use_rules(stage, script->rules);
    if (observer)
        observer->before_command(observer->context, script, command);
    if (scene->options->watcher && command->type != COMMAND_VERSION &&
        !watcher_open(scene->options->watcher, error))
        return false;
    if (!stage->source && command_needs_scene(command) && !stage_load(stage, DEFAULT_SCENE, error))
        return false;
    scene->frame_is_current &= command->type > COMMAND_CAMERA;
    Camera *camera = &stage->game.camera;
    switch (command->type) {
    case COMMAND_SCENE: return change_scene(scene, command->name, error);
    case COMMAND_SET: return change_setting(scene, command, error);
    case COMMAND_CAMERA:
        *camera = camera_looking_at(command->position, command->target, camera->fov);
        return true;
    default: return true;
    }
}

static bool check_memory(const SceneDriver *scene, Error *error) {
    return !scene->stage->game.lacks_memory || fail_memory(error);
}

static bool send(void *state, const Event *event, Error *error) {
    SceneDriver *scene = state;
    const RunObserver *observer = scene->options->observer;
    scene->frame_is_current = false;
    if (observer)
        observer->send(observer->context, event);
    else if (!scene->script->has_version && !scene->options->is_silent)
        version_warning_send(&scene->version_warning, scene->stage, scene->script, event);
    else
        stage_handle(scene->stage, event);
    return check_memory(scene, error);
}

// Nothing in a scene takes text.
static bool type(void *state, const char *text, Error *error) {
    (void)text;
    return check_memory(state, error);
}

static bool advance(void *state, int ticks, Error *error) {
    SceneDriver *scene = state;
    const RunOptions *options = scene->options;
    Stage *stage = scene->stage;
    scene->frame_is_current = false;
    if (!options->draws && !options->watcher) {
        stage_advance(stage, (uint64_t)ticks);
        return check_memory(scene, error);
    }
    for (; ticks; ticks--) {
        if (options->watcher && !watcher_show_tick(options->watcher, error))
            return false;
        stage_advance(stage, 1);
        if (options->watcher || window_is_empty(stage->game.input.size))
            continue;
        if (!stage_draw(stage, error))
            return false;
        display_finish(&stage->display);
    }
    return check_memory(scene, error);
}

static bool check_idle(void *state, Error *error) {
    const Game *game = &((SceneDriver *)state)->stage->game;
    if (player_orders_are_under_way(&game->orders))
        return FAIL(error, STATUS_FAILED, "'%.200s' is still on its way",
                    level_name_of(game->level, player_orders_any_walker(&game->orders)));
    return game_is_at_rest(game) || FAIL(error, STATUS_FAILED, "the camera is still moving");
}

static bool show_moment(void *state, Error *error) {
    Watcher *watcher = ((SceneDriver *)state)->options->watcher;
    return !watcher || watcher_show_moment(watcher, error);
}

static bool locate(void *state, const GestureTarget *target, Point *point, Error *error) {
    return gesture_target_point(&((SceneDriver *)state)->stage->game, target, point, error);
}

// Draws the frame unless it is current. A minimised window draws nothing, and succeeds.
static bool draw(SceneDriver *scene, Error *error) {
    if (window_is_empty(scene->stage->game.input.size))
        return true;
    if (!scene->frame_is_current)
        scene->frame_is_current = stage_draw(scene->stage, error);
    return scene->frame_is_current;
}

static bool measure(void *state, const Command *command, FactValue *value, Error *error) {
    SceneDriver *scene = state;
    return (!fact_needs_frame(command->fact) || draw(scene, error)) &&
           scene_fact_measure(scene->stage, command, value, error) && check_memory(scene, error);
}

static bool check_name(void *state, const char *name, Error *error) {
    Slot unused = NO_SLOT;
    return entity_find_by_name(&((SceneDriver *)state)->stage->level, name, &unused, error);
}

static bool list_names(void *state, Names *names, Error *error) {
    const Names *own = &((SceneDriver *)state)->stage->level.names;
    for (uint32_t i = 0; i < own->starts.count; i++)
        if (!names_add(names, names_get(own, i), error))
            return false;
    return true;
}

static Image *read_frame(void *state, Error *error) {
    SceneDriver *scene = state;
    bool is_drawn = window_is_empty(scene->stage->game.input.size)
                        ? FAIL(error, STATUS_FAILED, "there is no frame: the window is minimised")
                        : draw(scene, error) && check_memory(scene, error);
    return is_drawn ? display_read(&scene->stage->display, NULL, error) : NULL;
}

static uint64_t tick(const void *state) {
    return ((const SceneDriver *)state)->stage->game.tick;
}

static unsigned held_modifiers(const void *state) {
    return game_modifiers(&((const SceneDriver *)state)->stage->game);
}

Driver scene_driver(SceneDriver *scene) {
    static const DriverOps ops = {begin_command,  send,
                                  type,           advance,
                                  check_idle,     show_moment,
                                  locate,         measure,
                                  check_name,     list_names,
                                  read_frame,     tick,
                                  held_modifiers, .gesture_step_ticks = 0};
    return (Driver){&ops, scene};
}
