#include "replay/record/transcript.h"

#include "core/base/limit.h"
#include "files/scene_file.h"
#include "replay/record/scene_line.h"
#include "replay/run/entity_set.h"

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
} Scribe;

Outcome outcome_of(const Game *game) {
    EntitySet selected = entity_set_of_selected(game->level);
    Outcome outcome = {entity_set_digest(&selected), 0, game->orders.count, game->orders.last};
    for (int i = 0; i < GROUP_COUNT; i++) {
        const SlotList *group = &game->groups.members[i];
        outcome.groups = outcome.groups * 31 +
                         entity_set_digest(&(EntitySet){game->level, group->items, group->count});
    }
    return outcome;
}

static void add_wait(Scribe *scribe) {
    uint64_t tick = scribe->stage->game.tick;
    if (tick > scribe->raw_tick)
        text_printf(&scribe->transcript->raw, "wait %llu\n",
                    (unsigned long long)(tick - scribe->raw_tick));
    scribe->raw_tick = tick;
}

// Adds an act, whose text is everything appended to Transcript.texts since offset `start`.
static void add_act(Scribe *scribe, Act act, size_t start) {
    Transcript *transcript = scribe->transcript;
    act.tick = scribe->stage->game.tick;
    act.text = (Excerpt){start, transcript->texts.length - start};
    if (act.type != ACT_SIZE)
        text_add(&transcript->raw, text_string(&transcript->texts) + start);
    scribe->has_failed |= !ARRAY_PUSH(&transcript->acts, act);
}

// The tolerance is half the unit's width, rounded to one significant figure.
static Spot spot_of(const Scene *scene, Slot slot) {
    Bounds bounds = scene_bounds_of(scene, slot);
    double half = clamp(lesser(bounds_size(&bounds).x, bounds_size(&bounds).z) / 2, 1e-3, 1e5);
    return (Spot){slot, transform_position(&scene->transforms[slot]),
                  round(half / round_step(half)) * round_step(half)};
}

static void note_rest(Scribe *scribe) {
    Transcript *transcript = scribe->transcript;
    const Level *level = &scribe->stage->level;
    const SlotList *ordered = &scribe->ordered;
    Act act = {ACT_REST, .was_walking = true, .first_spot = transcript->spots.count,
               .spot_count = ordered->count,
               .ticks_walked = scribe->stage->game.tick - scribe->first_order_tick};
    size_t start = transcript->texts.length;
    for (size_t i = 0; i < ordered->count; i++) {
        Spot spot = spot_of(&level->scene, ordered->items[i]);
        scribe->has_failed |= !ARRAY_PUSH(&transcript->spots, spot);
        // Only the first unit of the first order, and of the last, gets an `expect` line.
        if (i && (i != scribe->last_order || spot.slot == ordered->items[0]))
            continue;
        text_add(&transcript->texts, "expect position");
        word_add(&transcript->texts, level_name_of(level, spot.slot));
        add_place(&transcript->texts, spot.position, round_step(spot.tolerance / 10));
        text_add(&transcript->texts, " within");
        number_add_rounded(&transcript->texts, spot.tolerance);
        text_add(&transcript->texts, "\n");
    }
    scribe->ordered.count = 0;
    add_act(scribe, act, start);
}

static bool hands_are_free(const Game *game) {
    const Input *input = &game->input;
    return !input->touches.count && !input->keyboard.tapped &&
           camera_axes_are_idle(game_edge_scroll(game)) &&
           !memchr(input->keyboard.down, true, sizeof input->keyboard.down) &&
           !memchr(input->pointer.buttons, true, sizeof input->pointer.buttons);
}

// Closes the current stretch, keeping it if it has acts, and starts another.
static void note_pause(Scribe *scribe) {
    Transcript *transcript = scribe->transcript;
    const Game *game = &scribe->stage->game;
    Stretch *stretch = &scribe->stretch;
    if (stretch->first_act < transcript->acts.count) {
        stretch->end_act = transcript->acts.count;
        stretch->raw.length = transcript->raw.length - stretch->raw.start;
        stretch->end_tick = game->tick;
        stretch->after = outcome_of(game);
        scribe->has_failed |= !ARRAY_PUSH(&transcript->stretches, *stretch);
    }
    *stretch = (Stretch){.first_act = transcript->acts.count,
                         .raw.start = transcript->raw.length,
                         .tick = game->tick,
                         .was_walking = player_orders_are_under_way(&game->orders),
                         .camera = game->camera,
                         .pointer = game->input.pointer};
}

static void catch_up(Scribe *scribe) {
    const Game *game = &scribe->stage->game;
    add_wait(scribe);
    if (scribe->ordered.count && !player_orders_are_under_way(&game->orders))
        note_rest(scribe);
    if (hands_are_free(game))
        note_pause(scribe);
}

static void add_scene(Scribe *scribe, const Script *script, const char *name) {
    char *source = scene_source(script->path, name, script->rules);
    scribe->has_failed |=
        !source || !scene_line_add(&scribe->transcript->texts, scribe->destination, source);
    scribe->ordered.count = scribe->selected.count = 0;
    free(source);
}

static void before_command(void *context, const Script *script, const Command *command) {
    Scribe *scribe = context;
    Transcript *transcript = scribe->transcript;
    transcript->line_count = script->line;
    // Only `version`, `scene`, `set` and `camera` are handled here. Input arrives through send.
    if (command->type > COMMAND_CAMERA)
        return;
    catch_up(scribe);
    size_t start = transcript->texts.length;
    Text *text = command->type == COMMAND_CAMERA ? &transcript->raw : &transcript->texts;
    if (command->type == COMMAND_SCENE) {
        add_scene(scribe, script, command->name);
    } else {
        text_add(text, script->words.list.items[0]);
        for (size_t i = 0; i < command->argument_count; i++)
            word_add(text, command->arguments[i]);
        text_add(text, "\n");
    }
    if (command->type != COMMAND_CAMERA)
        add_act(scribe,
                (Act){ACT_LINE,
                      .was_walking = player_orders_are_under_way(&scribe->stage->game.orders)},
                start);
}

// Returns whether the action changes later acts or the picture, although no Outcome shows it.
static bool is_kept_for_itself(Action action) {
    return (action > ACTION_GROUP_0 && action < ACTION_HELP) || action == ACTION_RELOAD;
}

// Describes the act that the event would be, from the state before it is applied.
static Act foresee(const Scribe *scribe, const Event *event) {
    const Game *game = &scribe->stage->game;
    const Input *input = &game->input;
    bool is_finger = event->type == EVENT_TOUCH_UP || event->type == EVENT_TOUCH_DOWN;
    const Press *press = is_finger ? &input->touches.capture.press : &input->pointer.capture.press;
    const Repeat *last = &game->selector.last_click;
    Act act = {press->state == PRESS_BOX ? ACT_BOX : ACT_CLICK,
               .was_walking = player_orders_are_under_way(&game->orders),
               .chord = {event->key, (uint8_t)game_modifiers(game)},
               .target = press->state == PRESS_CLICK ? press->target : NO_SLOT,
               .to = is_finger ? event->point : input->pointer.point,
               .press = is_finger ? scribe->finger_press : scribe->left_press,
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

static void note_press(Scribe *scribe, const Event *event) {
    const Game *game = &scribe->stage->game;
    const Pointer *pointer = &game->input.pointer;
    if (event->type == EVENT_TOUCH_DOWN && !game->input.touches.count)
        scribe->finger_press = (PressStart){event->point, game->camera, game->input.size};
    if (event->type != EVENT_BUTTON_DOWN || pointer->buttons[event->button])
        return;
    if (event->button == BUTTON_LEFT)
        scribe->left_press = (PressStart){pointer->point, game->camera, game->input.size};
    else if (event->button == BUTTON_RIGHT)
        scribe->right_press = (PressStart){pointer->point, game->camera, game->input.size};
}

static void note_order(Scribe *scribe) {
    const Scene *scene = &scribe->stage->level.scene;
    if (!scribe->ordered.count)
        scribe->first_order_tick = scribe->stage->game.tick;
    scribe->last_order = scribe->ordered.count;
    for (Slot slot = 0; slot < scene->count; slot++)
        if (takes_order(scene, slot))
            scribe->has_failed |= !ARRAY_PUSH(&scribe->ordered, slot);
}

// Records the new selection, and returns whether it contains all of a non-empty previous one.
static bool note_selection(Scribe *scribe) {
    const Scene *scene = &scribe->stage->level.scene;
    SlotList *selected = &scribe->selected;
    bool only_adds = selected->count > 0;
    for (size_t i = 0; i < selected->count; i++)
        only_adds &= scene->entities[selected->items[i]].selected;
    selected->count = 0;
    for (uint32_t i = 0; i < scene->selected_count; i++)
        scribe->has_failed |= !ARRAY_PUSH(selected, scene->selected[i]);
    fact_add_selection_checks(scribe->stage, &scribe->transcript->texts);
    return only_adds;
}

static void send(void *context, const Event *event) {
    Scribe *scribe = context;
    Transcript *transcript = scribe->transcript;
    Stage *stage = scribe->stage;
    const Game *game = &stage->game;
    catch_up(scribe);
    script_add_event(&transcript->raw, event);
    if (event->type == EVENT_MOVE || event->type == EVENT_TOUCH_MOVE) {
        stage_handle(stage, event);
        return;
    }
    note_press(scribe, event);
    Act act = foresee(scribe, event);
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
        scribe->ordered.count = scribe->selected.count = 0;
    } else if (act.after.orders_given != before.orders_given) {
        act.type = ACT_ORDER;
        act.press = scribe->right_press;
        act.from = act.press.point;
        note_order(scribe);
    }
    if (act.after.selection != before.selection)
        act.only_adds = note_selection(scribe);
    if (is_kept || act.type == ACT_ORDER || act.after.selection != before.selection ||
        act.after.groups != before.groups)
        add_act(scribe, act, start);
}

bool transcript_make(Transcript *transcript, Stage *stage, const char *path,
                     const char *destination, Error *error) {
    *transcript = (Transcript){0};
    Scribe scribe = {.transcript = transcript, .stage = stage, .destination = destination};
    bool made = run_script(
        stage, path, "",
        &(RunOptions){.is_silent = true, .observer = &(RunObserver){before_command, send, &scribe}},
        error);
    if (made && stage->source) {
        send(&scribe, &(Event){.type = EVENT_BLUR});
        while (player_orders_are_under_way(&stage->game.orders) && stage->game.tick < LIMIT_TICKS)
            game_advance(&stage->game, 1);
    }
    if (made) {
        catch_up(&scribe);
        note_pause(&scribe);
    }
    ARRAY_FREE(&scribe.selected);
    ARRAY_FREE(&scribe.ordered);
    return made && ((!scribe.has_failed && !transcript->raw.failed && !transcript->texts.failed) ||
                    FAIL(error, STATUS_SYSTEM,
                         "%s: out of memory, or a scene's path cannot be written", path));
}

void transcript_free(Transcript *transcript) {
    ARRAY_FREE(&transcript->acts);
    ARRAY_FREE(&transcript->stretches);
    ARRAY_FREE(&transcript->spots);
    text_free(&transcript->texts);
    text_free(&transcript->raw);
}
