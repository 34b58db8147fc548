#include "preload/lock_step.h"

#include "preload/event_filter.h"
#include "preload/keyboard.h"
#include "preload/mouse.h"
#include "preload/real.h"
#include "preload/real_input.h"
#include "preload/session.h"
#include "preload/window.h"
#include "preload/world_queries.h"

#include <dlfcn.h>

static atomic_bool has_frame;

void lock_step_note_frame(void) {
    has_frame = true;
}

static void flush_stream(FILE *stream) {
    if (ftrylockfile(stream) != 0)
        return;
    fflush(stream);
    funlockfile(stream);
}

// std::cout has a buffer of its own after sync_with_stdio(false). It is all zeros until it is made.
static void flush_output(void) {
    static bool has_looked;
    static void **cout;
    static void (*flush)(void *);
    if (!has_looked && loaded_library("libstdc++")) {
        cout = dlsym(RTLD_DEFAULT, "_ZSt4cout");
        flush = __extension__(void (*)(void *)) dlsym(RTLD_DEFAULT, "_ZNSo5flushEv");
    }
    has_looked = true;
    if (cout && *cout && flush)
        flush(cout);
    flush_stream(stdout);
    flush_stream(stderr);
}

static void apply(const Event *event) {
    uint64_t tick = session_shared()->tick;
    switch (event->type) {
    case EVENT_MOVE: mouse_move(event->point); break;
    case EVENT_BUTTON_DOWN:
    case EVENT_BUTTON_UP:
        mouse_set_button(event->button, event->type == EVENT_BUTTON_DOWN, tick);
        break;
    case EVENT_WHEEL: mouse_turn_wheel(event->steps); break;
    case EVENT_KEY_DOWN:
    case EVENT_KEY_UP: keyboard_set_key(event->key, event->type == EVENT_KEY_DOWN); break;
    case EVENT_TOUCH_DOWN:
    case EVENT_TOUCH_MOVE:
    case EVENT_TOUCH_UP: mouse_touch(event, tick); break;
    case EVENT_RESIZE: game_window_resize(event->size.width, event->size.height); break;
    case EVENT_BLUR:
        keyboard_release_all();
        game_window_set_focus(SDL_WINDOW_INPUT_FOCUS, false);
        break;
    case EVENT_FOCUS: game_window_set_focus(SDL_WINDOW_INPUT_FOCUS, true); break;
    case EVENT_LEAVE: game_window_set_focus(SDL_WINDOW_MOUSE_FOCUS, false); break;
    }
}

// Such input is not worth a line. Most of it is the echo of what the game itself did.
static bool changes_nothing(const Event *event) {
    switch (event->type) {
    case EVENT_MOVE: return mouse_is_at(event->point);
    case EVENT_RESIZE:
        return event->size.width == game_window_size().x &&
               event->size.height == game_window_size().y;
    case EVENT_BLUR: return !game_window_has_focus(SDL_WINDOW_INPUT_FOCUS);
    case EVENT_FOCUS: return game_window_has_focus(SDL_WINDOW_INPUT_FOCUS);
    case EVENT_LEAVE: return !game_window_has_focus(SDL_WINDOW_MOUSE_FOCUS);
    default: return false;
    }
}

static void send_next_input(void) {
    RealInput input = real_input_take();
    while (input.message.type == MESSAGE_EVENT && changes_nothing(&input.message.event))
        input = real_input_take();
    session_send(input.message, input.text);
}

static void serve(const Message *request, const char *text) {
    switch (request->type) {
    case MESSAGE_EVENT: apply(&request->event); break;
    case MESSAGE_TEXT: keyboard_type(text); break;
    case MESSAGE_QUIT: event_deliver((SDL_Event){.type = SDL_QUIT}); break;
    case MESSAGE_NEXT_INPUT: send_next_input(); return;
    default: world_answer(request, text); return;
    }
    session_send((Message){.type = MESSAGE_DONE}, NULL);
}

void lock_step_tick(void) {
    Shared *shared = session_shared();
    if (!has_frame)
        return;
    keyboard_tick();
    shared->tick += shared->has_begun;
    shared->has_begun = true;
    if (shared->tick < shared->stop_tick)
        return;
    workers_settle();
    flush_output();
    workers_note_pause(true);
    session_send((Message){.type = MESSAGE_STOPPED}, NULL);
    char text[MAX_REQUEST_TEXT + 1];
    for (Message request = session_receive(text); request.type != MESSAGE_RUN;
         request = session_receive(text))
        serve(&request, text);
    workers_note_pause(false);
}
