#include "replay/record/transcript.h"

#include "core/base/limit.h"
#include "files/scene_file.h"
#include "replay/record/scene_line.h"
#include "replay/record/selection_checks.h"
#include "replay/run/scene_facts.h"

#include <string.h>

typedef struct {
    Transcript *transcript;
    Stage *stage;
    const char *destination;
    uint64_t raw_tick, first_order_tick;
    Stretch stretch; // the one being collected
    SelectionChecks checks;
    SlotList ordered;     // units ordered since the last rest; may hold duplicates
    unsigned first_order; // the number of the first of those orders
    PressStart left_press, right_press, finger_press;
    bool has_failed;
} Transcriber;

Outcome outcome_of(const Game *game) {
    const Scene *scene = &game->level->scene;
    Outcome outcome = {slots_digest(game->level, scene->selected, scene->selected_count), 0,
                       game->orders.count, game->orders.last};
    for (int i = 0; i < GROUP_COUNT; i++) {
        const SlotList *group = &game->groups.members[i];
        outcome.groups =
            outcome.groups * 31 + slots_digest(game->level, group->items, group->count);
    }
    return outcome;
}

static void add_wait(Transcriber *transcriber) {
    uint64_t tick = transcriber->stage->game.tick;
    if (tick > transcriber->raw_tick)
        text_printf(&transcriber->transcript->raw, "wait %llu\n",
                    (unsigned long long)(tick - transcriber->raw_tick));
    transcriber->raw_tick = tick;
}

// Adds an act, whose text is everything appended to Transcript.texts since offset `start`.
static void add_act(Transcriber *transcriber, Act act, size_t start) {
    Transcript *transcript = transcriber->transcript;
    act.tick = transcriber->stage->game.tick;
    act.text = (Excerpt){start, transcript->texts.length - start};
    if (act.type != ACT_SIZE)
        text_add(&transcript->raw, text_string(&transcript->texts) + start);
    transcriber->has_failed |= !ARRAY_PUSH(&transcript->acts, act);
}

static void note_rest(Transcriber *transcriber) {
    Transcript *transcript = transcriber->transcript;
    const Game *game = &transcriber->stage->game;
    const Level *level = game->level;
    const SlotList *ordered = &transcriber->ordered;
    Act act = {ACT_REST, .was_walking = true,
               .first_rest_position = transcript->rest_positions.count,
               .rest_position_count = ordered->count,
               .ticks_walked = transcriber->stage->game.tick - transcriber->first_order_tick};
    size_t start = transcript->texts.length;
    for (size_t i = 0; i < ordered->count; i++) {
        Slot slot = ordered->items[i];
        RestPosition rest = {slot, transform_position(&level->scene.transforms[slot]),
                             unit_tolerance(&level->scene, slot)};
        transcriber->has_failed |= !ARRAY_PUSH(&transcript->rest_positions, rest);
    }
    for (unsigned order = transcriber->first_order; order <= game->orders.count; order++) {
        act.arrival = arrival_of(game, order);
        if (act.arrival.witness == NO_SLOT)
            continue;
        text_add(&transcript->texts, "expect ");
        arrival_write(level, &act.arrival, &transcript->texts);
        text_add(&transcript->texts, "\n");
    }
    transcriber->ordered.count = 0;
    add_act(transcriber, act, start);
}

static bool input_is_idle(const Game *game) {
    const InputState *input = &game->input;
    return !input->touches.count && !input->keyboard.tapped &&
           camera_axes_are_idle(game_edge_scroll(game)) &&
           !memchr(input->keyboard.down, true, sizeof input->keyboard.down) &&
           !memchr(input->mouse.buttons, true, sizeof input->mouse.buttons);
}

// Closes the current stretch, keeping it if it has acts, and starts another.
static void end_stretch(Transcriber *transcriber) {
    Transcript *transcript = transcriber->transcript;
    const Game *game = &transcriber->stage->game;
    Stretch *stretch = &transcriber->stretch;
    if (stretch->first_act < transcript->acts.count) {
        stretch->end_act = transcript->acts.count;
        stretch->raw.length = transcript->raw.length - stretch->raw.start;
        stretch->end_tick = game->tick;
        stretch->after = outcome_of(game);
        transcriber->has_failed |= !ARRAY_PUSH(&transcript->stretches, *stretch);
    }
    *stretch = (Stretch){.first_act = transcript->acts.count,
                         .raw.start = transcript->raw.length,
                         .tick = game->tick,
                         .was_walking = player_orders_are_under_way(&game->orders),
                         .camera = game->camera,
                         .pointer = game->input.mouse};
}

static void catch_up(Transcriber *transcriber) {
    const Game *game = &transcriber->stage->game;
    add_wait(transcriber);
    if (transcriber->ordered.count && !player_orders_are_under_way(&game->orders))
        note_rest(transcriber);
    if (input_is_idle(game))
        end_stretch(transcriber);
}

static void forget_scene(Transcriber *transcriber) {
    transcriber->ordered.count = 0;
    selection_checks_free(&transcriber->checks);
}

static void add_scene(Transcriber *transcriber, const Script *script, const char *name) {
    char *source = scene_source(script->path, name, script->rules);
    transcriber->has_failed |= !source || !scene_line_add(&transcriber->transcript->texts,
                                                          transcriber->destination, source);
    forget_scene(transcriber);
    free(source);
}

static void before_command(void *context, const Script *script, const Command *command) {
    Transcriber *transcriber = context;
    Transcript *transcript = transcriber->transcript;
    transcript->line_count = script->line;
    // Only `version`, `scene`, `set` and `camera` are handled here. Input arrives through send.
    if (command->type > COMMAND_CAMERA)
        return;
    catch_up(transcriber);
    size_t start = transcript->texts.length;
    Text *text = command->type == COMMAND_CAMERA ? &transcript->raw : &transcript->texts;
    if (command->type == COMMAND_SCENE) {
        add_scene(transcriber, script, command->name);
    } else {
        text_add(text, script->words.list.items[0]);
        for (size_t i = 0; i < command->argument_count; i++)
            word_add(text, command->arguments[i]);
        text_add(text, "\n");
    }
    if (command->type != COMMAND_CAMERA)
        add_act(transcriber,
                (Act){ACT_LINE,
                      .was_walking = player_orders_are_under_way(&transcriber->stage->game.orders)},
                start);
}

// Returns whether the action changes later acts or the picture, although it may have no check.
static bool is_kept_for_itself(Action action) {
    return (action > ACTION_STOP && action < ACTION_HELP) || action == ACTION_RELOAD;
}

// Describes the act that the event would be, from the state before it is applied.
static Act predict_act(const Transcriber *transcriber, const Event *event) {
    const Game *game = &transcriber->stage->game;
    const InputState *input = &game->input;
    bool is_finger = event->type == EVENT_TOUCH_UP || event->type == EVENT_TOUCH_DOWN;
    const Press *press = is_finger ? &input->touches.capture.press : &input->mouse.capture.press;
    const Repeat *last = &game->selector.last_click;
    Act act = {press->state == PRESS_BOX ? ACT_BOX : ACT_CLICK,
               .was_walking = player_orders_are_under_way(&game->orders),
               .chord = {event->key, (uint8_t)game_modifiers(game)},
               .target = press->state == PRESS_CLICK ? press->target : NO_SLOT,
               .to = is_finger ? event->point : input->mouse.point,
               .press = is_finger ? transcriber->finger_press : transcriber->left_press,
               .camera = game->camera,
               .size = input->size};
    act.from = press->state ? press->start : act.to;
    act.is_double = act.target != NO_SLOT && last->set && last->subject == act.target &&
                    (double)game->tick - last->time <= DOUBLE_TICKS &&
                    game->settings.select.mode == SELECT_REPLACE;
    if (event->type == EVENT_KEY_DOWN || event->type == EVENT_RESIZE)
        act.type = event->type == EVENT_RESIZE ? ACT_SIZE : ACT_KEY;
    return act;
}

static void note_press(Transcriber *transcriber, const Event *event) {
    const Game *game = &transcriber->stage->game;
    const Mouse *pointer = &game->input.mouse;
    if (event->type == EVENT_TOUCH_DOWN && !game->input.touches.count)
        transcriber->finger_press = (PressStart){event->point, game->camera, game->input.size};
    if (event->type != EVENT_BUTTON_DOWN || pointer->buttons[event->button])
        return;
    if (event->button == BUTTON_LEFT)
        transcriber->left_press = (PressStart){pointer->point, game->camera, game->input.size};
    else if (event->button == BUTTON_RIGHT)
        transcriber->right_press = (PressStart){pointer->point, game->camera, game->input.size};
}

static void note_order(Transcriber *transcriber, Act *act, UnitGoal before) {
    const Game *game = &transcriber->stage->game;
    const Scene *scene = &game->level->scene;
    act->type = ACT_ORDER;
    act->press = transcriber->right_press;
    act->from = act->press.point;
    act->goal_tolerance = order_check_taken(game, before, &transcriber->transcript->texts);
    if (!transcriber->ordered.count) {
        transcriber->first_order_tick = game->tick;
        transcriber->first_order = game->orders.count;
    }
    for (Slot slot = 0; slot < scene->count; slot++)
        if (takes_order(scene, slot))
            transcriber->has_failed |= !ARRAY_PUSH(&transcriber->ordered, slot);
}

// The selector still holds the path of the lasso that has just been released.
static void note_lasso(Transcriber *transcriber, Act *act) {
    const PointList *path = &transcriber->stage->game.selector.path;
    PointList *paths = &transcriber->transcript->paths;
    act->first_path_point = paths->count;
    for (size_t i = 0; i < path->count; i++)
        transcriber->has_failed |= !ARRAY_PUSH(paths, path->items[i]);
    act->path_count = paths->count - act->first_path_point;
}

// While units walk, which clip one has depends on its speed.
static void check_clip(Transcriber *transcriber) {
    const Level *level = &transcriber->stage->level;
    Text *texts = &transcriber->transcript->texts;
    Error unused;
    for (Slot slot = 0; level->animator && !transcriber->ordered.count && slot < level->scene.count;
         slot++) {
        if (!level->scene.entities[slot].selected ||
            animator_clip_time(level->animator, &level->scene, slot).clip == NO_CLIP)
            continue;
        Command command = {COMMAND_EXPECT, FACT_CLIP, .number = -1,
                           .name = level_name_of(level, slot)};
        text_add(texts, "expect ");
        texts->failed |= !fact_write(STAGE_FACTS(transcriber->stage), &command, texts, &unused);
        text_add(texts, "\n");
        return;
    }
}

static void send(void *context, const Event *event) {
    Transcriber *transcriber = context;
    Transcript *transcript = transcriber->transcript;
    Stage *stage = transcriber->stage;
    const Game *game = &stage->game;
    catch_up(transcriber);
    script_add_event(&transcript->raw, event);
    if (event->type == EVENT_MOVE || event->type == EVENT_TOUCH_MOVE) {
        stage_handle(stage, event);
        return;
    }
    note_press(transcriber, event);
    Act act = predict_act(transcriber, event);
    Outcome before = outcome_of(game);
    unsigned loads = stage->loads;
    Action action = act.type == ACT_KEY && !game->input.keyboard.down[event->key]
                        ? bindings_find(&game->settings.bindings, act.chord)
                        : ACTION_NONE;
    UnitGoal goal = player_orders_goal_of(&game->orders, first_to_take_orders(&stage->level.scene));
    Slot stopped = action == ACTION_STOP ? first_with_goal(game) : NO_SLOT;
    stage_handle(stage, event);

    act.after = outcome_of(game);
    size_t start = transcript->texts.length;
    if (act.type == ACT_SIZE)
        script_add_event(&transcript->texts, event);
    if (loads != stage->loads)
        forget_scene(transcriber);
    else if (act.after.orders_given != before.orders_given)
        note_order(transcriber, &act, goal);
    if (action == ACTION_STOP)
        order_check_stopped(game, stopped, &transcript->texts);
    if (action == ACTION_NEXT_CLIP || action == ACTION_PREVIOUS_CLIP)
        check_clip(transcriber);
    if (act.after.selection != before.selection)
        selection_checks_add(&transcriber->checks, stage, &act, &transcript->texts);
    if (act.after.selection != before.selection && act.type == ACT_BOX &&
        game->settings.select.shape == DRAG_LASSO)
        note_lasso(transcriber, &act);
    if (act.after.groups != before.groups)
        selection_checks_add_groups(&transcriber->checks, stage, &transcript->texts);
    act.only_selects = act.after.selection != before.selection &&
                       act.after.groups == before.groups && act.type != ACT_ORDER &&
                       action != ACTION_STOP;
    act.needs_its_time =
        action == ACTION_STOP || action == ACTION_NEXT_CLIP || action == ACTION_PREVIOUS_CLIP;
    if (transcript->texts.length > start || is_kept_for_itself(action) ||
        act.after.groups != before.groups)
        add_act(transcriber, act, start);
}

bool transcript_make(Transcript *transcript, Stage *stage, const char *path,
                     const char *destination, Error *error) {
    *transcript = (Transcript){0};
    Transcriber transcriber = {
        .transcript = transcript, .stage = stage, .destination = destination};
    bool made =
        run_script(stage, path, "",
                   &(RunOptions){.is_silent = true,
                                 .observer = &(RunObserver){before_command, send, &transcriber}},
                   error);
    if (made && stage->source) {
        send(&transcriber, &(Event){.type = EVENT_BLUR});
        while (player_orders_are_under_way(&stage->game.orders) && stage->game.tick < LIMIT_TICKS)
            stage_advance(stage, 1);
    }
    if (made) {
        catch_up(&transcriber);
        end_stretch(&transcriber);
    }
    selection_checks_free(&transcriber.checks);
    ARRAY_FREE(&transcriber.ordered);
    return made &&
           ((!transcriber.has_failed && !transcript->raw.failed && !transcript->texts.failed) ||
            FAIL(error, STATUS_SYSTEM, "%s: out of memory, or a scene's path cannot be written",
                 path));
}

void transcript_free(Transcript *transcript) {
    ARRAY_FREE(&transcript->acts);
    ARRAY_FREE(&transcript->stretches);
    ARRAY_FREE(&transcript->rest_positions);
    ARRAY_FREE(&transcript->paths);
    text_free(&transcript->texts);
    text_free(&transcript->raw);
}
