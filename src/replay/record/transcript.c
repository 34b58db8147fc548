#include "replay/record/transcript.h"

#include "core/base/limit.h"
#include "files/scene_file.h"
#include "replay/record/scene_line.h"
#include "replay/run/scene_facts.h"

#include <string.h>

typedef struct {
    Transcript *transcript;
    Stage *stage;
    const char *destination;
    uint64_t raw_tick, first_order_tick;
    Stretch stretch;   // the one being collected
    SlotList selected; // the selection after the last act
    SlotList ordered;  // units ordered since the last rest; may hold duplicates
    size_t last_order; // index in `ordered` of the last order's first unit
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

// The tolerance is half the unit's width, rounded to one significant figure.
static RestPosition rest_position_of(const Scene *scene, Slot slot) {
    Bounds bounds = scene_bounds_of(scene, slot);
    double half = clamp(lesser(bounds_size(&bounds).x, bounds_size(&bounds).z) / 2, 1e-3, 1e5);
    return (RestPosition){slot, transform_position(&scene->transforms[slot]),
                          round(half / round_step(half)) * round_step(half)};
}

static void note_rest(Transcriber *transcriber) {
    Transcript *transcript = transcriber->transcript;
    const Level *level = &transcriber->stage->level;
    const SlotList *ordered = &transcriber->ordered;
    Act act = {ACT_REST, .was_walking = true,
               .first_rest_position = transcript->rest_positions.count,
               .rest_position_count = ordered->count,
               .ticks_walked = transcriber->stage->game.tick - transcriber->first_order_tick};
    size_t start = transcript->texts.length;
    for (size_t i = 0; i < ordered->count; i++) {
        RestPosition rest = rest_position_of(&level->scene, ordered->items[i]);
        transcriber->has_failed |= !ARRAY_PUSH(&transcript->rest_positions, rest);
        // Only the first unit of the first order, and of the last, gets an `expect` line.
        if (i && (i != transcriber->last_order || rest.slot == ordered->items[0]))
            continue;
        text_add(&transcript->texts, "expect position");
        word_add(&transcript->texts, level_name_of(level, rest.slot));
        add_place(&transcript->texts, rest.position, round_step(rest.tolerance / 10));
        text_add(&transcript->texts, " within");
        number_add_rounded(&transcript->texts, rest.tolerance);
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

static void add_scene(Transcriber *transcriber, const Script *script, const char *name) {
    char *source = scene_source(script->path, name, script->rules);
    transcriber->has_failed |= !source || !scene_line_add(&transcriber->transcript->texts,
                                                          transcriber->destination, source);
    transcriber->ordered.count = transcriber->selected.count = 0;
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

// Returns whether the action changes later acts or the picture, although no Outcome shows it.
static bool is_kept_for_itself(Action action) {
    return (action > ACTION_GROUP_0 && action < ACTION_HELP) || action == ACTION_RELOAD;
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

static void note_order(Transcriber *transcriber) {
    const Scene *scene = &transcriber->stage->level.scene;
    if (!transcriber->ordered.count)
        transcriber->first_order_tick = transcriber->stage->game.tick;
    transcriber->last_order = transcriber->ordered.count;
    for (Slot slot = 0; slot < scene->count; slot++)
        if (takes_order(scene, slot))
            transcriber->has_failed |= !ARRAY_PUSH(&transcriber->ordered, slot);
}

// Records the new selection, and returns whether it contains all of a non-empty previous one.
static bool note_selection(Transcriber *transcriber) {
    const Scene *scene = &transcriber->stage->level.scene;
    SlotList *selected = &transcriber->selected;
    bool only_adds = selected->count > 0;
    for (size_t i = 0; i < selected->count; i++)
        only_adds &= scene->entities[selected->items[i]].selected;
    selected->count = 0;
    for (uint32_t i = 0; i < scene->selected_count; i++)
        transcriber->has_failed |= !ARRAY_PUSH(selected, scene->selected[i]);
    Driver driver = STAGE_FACTS(transcriber->stage);
    if (!fact_add_brief_check(driver, &(Command){.fact = FACT_SELECTED},
                              &transcriber->transcript->texts))
        fact_add_selection_checks(driver, "expect", &transcriber->transcript->texts);
    return only_adds;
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
    bool is_kept = act.type == ACT_SIZE ||
                   (act.type == ACT_KEY && !game->input.keyboard.down[event->key] &&
                    is_kept_for_itself(bindings_find(&game->settings.bindings, act.chord)));
    stage_handle(stage, event);

    act.after = outcome_of(game);
    size_t start = transcript->texts.length;
    if (act.type == ACT_SIZE)
        script_add_event(&transcript->texts, event);
    if (loads != stage->loads) {
        transcriber->ordered.count = transcriber->selected.count = 0;
    } else if (act.after.orders_given != before.orders_given) {
        act.type = ACT_ORDER;
        act.press = transcriber->right_press;
        act.from = act.press.point;
        note_order(transcriber);
    }
    if (act.after.selection != before.selection)
        act.only_adds = note_selection(transcriber);
    if (is_kept || act.type == ACT_ORDER || act.after.selection != before.selection ||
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
            game_advance(&stage->game, 1);
    }
    if (made) {
        catch_up(&transcriber);
        end_stretch(&transcriber);
    }
    ARRAY_FREE(&transcriber.selected);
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
    text_free(&transcript->texts);
    text_free(&transcript->raw);
}
