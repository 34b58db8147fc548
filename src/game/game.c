#include "game/game.h"

#include "game/keyboard.h"
#include "game/pointer.h"
#include "game/touch.h"

Game game_create(void) {
    return (Game){.input.size = {1280, 720, 1}};
}

static void cancel_gestures(Input *input) {
    input->pointer.press.state = PRESS_NONE;
    input->touches.press.state = PRESS_NONE;
}

// A view that frames the units by itself keeps doing so until the player moves it.
static void fit_home(Game *game) {
    WindowSize size = game->input.size;
    bool at_home = camera_equal(&game->camera, &game->home);
    double aspect = window_is_empty(size) ? 1 : (double)size.width / size.height;
    game->home = level_first_camera(game->level, aspect);
    if (at_home)
        game->camera = game->home;
}

void game_enter(Game *game, Level *level, const Picker *picker, const Settings *settings) {
    Game fresh = {.level = level,
                  .picker = *picker,
                  .settings = *settings,
                  .input = game->input,
                  .tick = game->tick};
    game_free(game);
    *game = fresh;
    cancel_gestures(&game->input);
    fit_home(game);
    game_picker(game);
}

void game_free(Game *game) {
    picker_free(&game->picker);
    sight_free(&game->sight);
    for (int i = 0; i < GROUP_COUNT; i++)
        ARRAY_FREE(&game->groups[i]);
    ARRAY_FREE(&game->targets);
    orders_free(&game->orders);
}

// The releases will go to another window, so everything counts as released now.
static void lose_focus(Input *input) {
    *input = (Input){.pointer = {.point = input->pointer.point, .inside = input->pointer.inside},
                     .size = input->size,
                     .blurred = true};
}

static void resize(Game *game, WindowSize size) {
    game->input.size = size;
    if (window_is_empty(size))
        cancel_gestures(&game->input);
    else
        fit_home(game);
}

void game_handle(Game *game, const Event *event) {
    switch (event->type) {
    case EVENT_MOVE: pointer_move(game, event->point); break;
    case EVENT_BUTTON_DOWN: pointer_down(game, event->button); break;
    case EVENT_BUTTON_UP: pointer_up(game, event->button); break;
    case EVENT_WHEEL: pointer_wheel(game, event->steps); break;
    case EVENT_KEY_DOWN: keyboard_down(game, event->key); break;
    case EVENT_KEY_UP: keyboard_up(&game->input.keyboard, event->key); break;
    case EVENT_TOUCH_DOWN: touch_down(game, event->finger, event->point); break;
    case EVENT_TOUCH_MOVE: touch_move(game, event->finger, event->point); break;
    case EVENT_TOUCH_UP: touch_up(game, event->finger, event->point); break;
    case EVENT_RESIZE: resize(game, event->size); break;
    case EVENT_BLUR: lose_focus(&game->input); break;
    case EVENT_FOCUS: game->input.blurred = false; break;
    case EVENT_LEAVE: game->input.pointer.inside = false; break;
    }
}

static SteeringInput steering_input(const Game *game) {
    SteeringInput input = keyboard_steering(&game->input.keyboard);
    SteeringInput edge = pointer_edge_scroll(game);
    input.forward = input.forward ? input.forward : edge.forward;
    input.right = input.right ? input.right : edge.right;
    return input;
}

bool game_is_idle(const Game *game) {
    return steering_input_is_idle(steering_input(game)) && !game->input.keyboard.tapped &&
           !game->orders.walkers.count && !game->marker_ticks;
}

void game_advance(Game *game, uint64_t ticks) {
    Steering steering = game_steering(game);
    game->tick += ticks;
    for (; ticks && !game_is_idle(game); ticks--) {
        steer_one_tick(&steering, steering_input(game));
        game->input.keyboard.tapped = 0;
        orders_tick(&game->orders, &game->level->scene);
        game->marker_ticks -= game->marker_ticks > 0;
    }
}

const Picker *game_picker(Game *game) {
    // The game adds no entities, so this cannot fail.
    picker_update(&game->picker, &game->level->scene);
    return &game->picker;
}

Slot game_pick(Game *game, Point point) {
    Layout layout = game_layout(game);
    Pixel at = layout_pixel(&layout, point);
    Pane pane = layout_pane(&layout, layout_view_at(&layout, at));
    return pick_pixel(game_picker(game), &pane, at).slot;
}

Sighting game_find(Game *game, Slot slot) {
    Layout layout = game_layout(game);
    Sighting sighting = {.blocker = NO_SLOT};
    for (ViewName name = VIEW_MAIN; name <= VIEW_MIRROR && !sighting.shows; name++) {
        Pane pane = layout_pane(&layout, name);
        Sighting here = layout.shown[name] ? pick_find(game_picker(game), &pane, slot) : sighting;
        if (here.shows || sighting.blocker == NO_SLOT)
            sighting = here;
    }
    return sighting;
}

Layout game_layout(const Game *game) {
    return layout_make(&game->camera, &game->settings, game->input.size, &game->level->mapped);
}

unsigned game_modifiers(const Game *game) {
    unsigned modifiers = 0;
    for (int bit = 0; bit < MODIFIER_COUNT; bit++)
        modifiers |= (unsigned)game->input.keyboard.down[KEY_CTRL + bit] << bit;
    return modifiers;
}

Steering game_steering(Game *game) {
    return (Steering){&game->camera, game->settings.camera_mode, game->level};
}

bool game_note_repeat(const Game *game, Repeat *repeat, uint32_t subject) {
    bool second =
        repeat->set && repeat->subject == subject && game->tick - repeat->tick <= DOUBLE_TICKS;
    *repeat = (Repeat){!second, subject, game->tick};
    return second;
}
