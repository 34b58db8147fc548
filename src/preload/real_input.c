#include "preload/real_input.h"

#include "core/base/array.h"
#include "preload/real.h"
#include "preload/session.h"

#include <pthread.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER; // any thread may pump events
static ARRAY(RealInput) queue;
static size_t taken;
static bool is_relative, key_is_repeating;
static Point relative_position;

static bool is_move(const RealInput *input) {
    return input->message.type == MESSAGE_EVENT && input->message.event.type == EVENT_MOVE;
}

// Of a run of moves within one tick, only the last is kept.
static void add(RealInput input) {
    pthread_mutex_lock(&lock);
    if (is_move(&input) && queue.count > taken && is_move(&queue.items[queue.count - 1]))
        queue.count--;
    if (!ARRAY_PUSH(&queue, input))
        session_refuse("it has run out of memory");
    pthread_mutex_unlock(&lock);
}

static void add_event(Event event) {
    add((RealInput){.message = {MESSAGE_EVENT, event}});
}

void real_input_set_relative(bool relative, Point from) {
    is_relative = relative;
    relative_position = from;
}

// Keys repeat on the game's clock, so the real repeats and their text are left out.
static void note_key(const SDL_KeyboardEvent *key) {
    int code = (int)key->keysym.scancode;
    if (code >= SDL_SCANCODE_RCTRL && code <= SDL_SCANCODE_RALT)
        code -= SDL_SCANCODE_RCTRL - SDL_SCANCODE_LCTRL;
    key_is_repeating = key->repeat;
    if (!key->repeat && code < KEY_COUNT)
        add_event((Event){key->state ? EVENT_KEY_DOWN : EVENT_KEY_UP, .key = (Key)code});
}

static void note_text(const char *text) {
    RealInput input = {.message = {MESSAGE_TEXT, .length = strnlen(text, sizeof input.text)}};
    memcpy(input.text, text, input.message.length);
    if (!key_is_repeating)
        add(input);
}

static void note_motion(const SDL_MouseMotionEvent *motion) {
    relative_position.x += motion->xrel;
    relative_position.y += motion->yrel;
    add_event((Event){EVENT_MOVE,
                      .point = is_relative ? relative_position : (Point){motion->x, motion->y}});
}

static void note_button(const SDL_MouseButtonEvent *button) {
    if (button->button < SDL_BUTTON_LEFT || button->button > SDL_BUTTON_RIGHT)
        return;
    if (!is_relative)
        add_event((Event){EVENT_MOVE, .point = {button->x, button->y}});
    add_event((Event){button->state ? EVENT_BUTTON_DOWN : EVENT_BUTTON_UP,
                      .button = (Button)(button->button - SDL_BUTTON_LEFT)});
}

static void note_window(const SDL_WindowEvent *window) {
    switch (window->event) {
    case SDL_WINDOWEVENT_FOCUS_LOST: add_event((Event){.type = EVENT_BLUR}); break;
    case SDL_WINDOWEVENT_FOCUS_GAINED: add_event((Event){.type = EVENT_FOCUS}); break;
    case SDL_WINDOWEVENT_LEAVE: add_event((Event){.type = EVENT_LEAVE}); break;
    case SDL_WINDOWEVENT_RESIZED:
        add_event((Event){EVENT_RESIZE, .size = {window->data1, window->data2, 1}});
        break;
    case SDL_WINDOWEVENT_CLOSE: add((RealInput){.message.type = MESSAGE_QUIT}); break;
    default: break;
    }
}

void real_input_note(const SDL_Event *event) {
    if (!session_shared()->shows_window)
        return;
    switch (event->type) {
    case SDL_KEYDOWN:
    case SDL_KEYUP: note_key(&event->key); break;
    case SDL_TEXTINPUT: note_text(event->text.text); break;
    case SDL_MOUSEMOTION: note_motion(&event->motion); break;
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP: note_button(&event->button); break;
    case SDL_MOUSEWHEEL:
        if (event->wheel.y)
            add_event((Event){EVENT_WHEEL, .steps = event->wheel.y});
        break;
    case SDL_WINDOWEVENT: note_window(&event->window); break;
    case SDL_QUIT: add((RealInput){.message.type = MESSAGE_QUIT}); break;
    default: break;
    }
}

RealInput real_input_take(void) {
    RealInput input = {.message.type = MESSAGE_DONE};
    if (!taken && REAL(SDL_WasInit)(SDL_INIT_VIDEO))
        REAL(SDL_PumpEvents)();
    pthread_mutex_lock(&lock);
    if (taken < queue.count)
        input = queue.items[taken++];
    else
        taken = queue.count = 0;
    pthread_mutex_unlock(&lock);
    return input;
}
