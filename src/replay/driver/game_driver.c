#include "replay/driver/game_driver.h"

#include "core/base/utf8.h"
#include "replay/driver/game_facts.h"
#include "replay/driver/game_home.h"

#include <string.h>

// A game that reads the buttons' state, and not their events, must see each step of a click, even
// at 20 frames a second.
enum { GESTURE_STEP_TICKS = 3 };

void game_driver_stop(GameDriver *game) {
    game_process_stop(&game->process);
    if (game->home)
        game_home_remove(game->home);
    free(game->home);
    game->home = NULL;
    game->earlier_ticks = 0;
    if (game->watcher)
        game->watcher->read_game_key = NULL;
}

static bool read_viewers_key(void *state, Key *key) {
    GameProcess *process = &((GameDriver *)state)->process;
    Error unused;
    for (*key = KEY_NONE; *key == KEY_NONE;) {
        Message input = {.type = MESSAGE_NEXT_INPUT};
        if (!process->keeper.id || !game_process_ask(process, &input, NULL, &unused))
            return false;
        if (input.type == MESSAGE_DONE)
            break;
        if (input.type == MESSAGE_QUIT)
            *key = KEY_ESCAPE;
        else if (input.type == MESSAGE_EVENT && input.event.type == EVENT_KEY_DOWN)
            *key = input.event.key;
    }
    return true;
}

static GameShowing showing_of(const GameDriver *game) {
    if (game->is_played)
        return GAME_PLAYED;
    return game->watcher ? GAME_WATCHED : GAME_UNSEEN;
}

static bool trace_frame(GameDriver *game, Error *error) {
    return !game->trace || frame_trace_add(game->trace, shared_frame(game->process.shared), error);
}

static bool restart(GameDriver *game, const char *const *arguments, size_t count, Error *error) {
    game->earlier_ticks += game_process_tick(&game->process);
    game->modifiers = 0;
    game_process_stop(&game->process);
    if (game->watcher) {
        game->watcher->read_game_key = read_viewers_key;
        game->watcher->game = game;
    }
    if (!game->home)
        game->home = game_home_make(game->command->home, error);
    return game->home &&
           game_process_start(&game->process, game->command, arguments, count, game->home,
                              showing_of(game), error) &&
           trace_frame(game, error);
}

bool game_driver_start(GameDriver *game, Error *error) {
    game_driver_stop(game);
    return restart(game, NULL, 0, error);
}

// The window's size is not known until the game runs, so the parser cannot check this.
static bool check_start(const GameDriver *game, const Command *command, Error *error) {
    const Shared *shared = game->process.shared;
    Point point = command->gesture_target.point;
    return !command_is_gesture(command) || command->gesture_target.type != TARGET_POINT ||
           (point.x >= -0.5 && point.x < shared->width - 0.5 && point.y >= -0.5 &&
            point.y < shared->height - 0.5) ||
           FAIL(error, STATUS_FAILED, "%g %g is outside the window of %d by %d", point.x, point.y,
                shared->width, shared->height);
}

static bool begin_command(void *state, const Script *script, const Command *command, Error *error) {
    GameDriver *game = state;
    game->may_quit = command->waits && command->fact == FACT_OUTPUT && !command->is_negated &&
                     !game->process.has_ended;
    if (command->type != COMMAND_GAME)
        return check_start(game, command, error);
    if (script->games == 1 && game->trace)
        game->trace->compares = game->home != NULL; // The script has run once already.
    if (script->games == 1)
        game_driver_stop(game);
    return restart(game, command->arguments, command->argument_count, error);
}

static bool send(void *state, const Event *event, Error *error) {
    GameDriver *game = state;
    unsigned bit = event->key >= KEY_CTRL ? 1u << (event->key - KEY_CTRL) : 0;
    if (event->type == EVENT_KEY_DOWN)
        game->modifiers |= bit;
    if (event->type == EVENT_KEY_UP || event->type == EVENT_BLUR)
        game->modifiers &= event->type == EVENT_BLUR ? 0 : ~bit;
    return game_process_ask(&game->process, &(Message){MESSAGE_EVENT, .event = *event}, NULL,
                            error);
}

// A keyboard gives one event for each character.
static bool type(void *state, const char *text, Error *error) {
    while (*text) {
        char character[5] = "";
        const char *start = text;
        utf8_next(&text);
        memcpy(character, start, (size_t)(text - start));
        if (!game_process_ask(&((GameDriver *)state)->process, &(Message){.type = MESSAGE_TEXT},
                              character, error))
            return false;
    }
    return true;
}

static bool run_ticks(GameDriver *game, int ticks, Error *error) {
    if (!game->trace && !game->watcher)
        return game_process_run(&game->process, (uint64_t)ticks, error);
    for (; ticks; ticks--)
        if ((game->watcher && !watcher_show_tick(game->watcher, error)) ||
            !game_process_run(&game->process, 1, error) || !trace_frame(game, error))
            return false;
    return true;
}

static bool advance(void *state, int ticks, Error *error) {
    GameDriver *game = state;
    if (run_ticks(game, ticks, error))
        return true;
    // The output gets one more look.
    bool is_excused = game->may_quit && game->process.has_quit;
    game->may_quit = false;
    return is_excused;
}

static bool check_idle(void *state, Error *error) {
    (void)state;
    return FAIL_INPUT(error, "only Picket's own scenes know when they are idle");
}

// Every step of a gesture takes time here, so a watcher sees it anyway.
static bool show_moment(void *state, Error *error) {
    (void)state;
    (void)error;
    return true;
}

static bool locate(void *state, const GestureTarget *target, Point *point, Error *error) {
    return game_locate(&((GameDriver *)state)->process, target, point, error);
}

static bool measure(void *state, const Command *command, FactValue *value, Error *error) {
    return game_measure(&((GameDriver *)state)->process, command, value, error);
}

static bool check_name(void *state, const char *name, Error *error) {
    return game_check_name(&((GameDriver *)state)->process, name, error);
}

static bool list_names(void *state, Names *names, Error *error) {
    return game_list_names(&((GameDriver *)state)->process, names, error);
}

static Image *read_frame(void *state, Error *error) {
    return game_process_frame(&((GameDriver *)state)->process, error);
}

static uint64_t tick(const void *state) {
    const GameDriver *game = state;
    return game->earlier_ticks + game_process_tick(&game->process);
}

static unsigned held_modifiers(const void *state) {
    return ((const GameDriver *)state)->modifiers;
}

Driver game_driver(GameDriver *game) {
    static const DriverOps ops = {
        begin_command, send,   type,           advance,           check_idle,
        show_moment,   locate, measure,        check_name,        list_names,
        read_frame,    tick,   held_modifiers, GESTURE_STEP_TICKS};
    return (Driver){&ops, game};
}
