#include "platform/events.h"

#include <SDL.h>

// SDL 3's SDL_PEN_TOUCHID, which sdl2-compat passes on. A pen is reported as a mouse too, and only
// the mouse can hover and has buttons, so the touches are ignored.
#define PEN_TOUCH_ID ((SDL_TouchID)-2)

static TranslatedEvent translate(Event event) {
    return (TranslatedEvent){.events = {event}, .count = 1};
}

static bool is_sent(const EventReader *reader, Key key) {
    return memchr(reader->sent, key, sizeof reader->sent) != NULL;
}

bool events_ctrl_is_down(const EventReader *reader) {
    return is_sent(reader, KEY_CTRL);
}

// Keys are identified by position (scancode). With Ctrl down they go by the letter on the key
// instead, in layouts that have Latin letters.
static Key key_for(const EventReader *reader, SDL_Keysym symbol) {
    if (symbol.scancode >= SDL_SCANCODE_RCTRL && symbol.scancode <= SDL_SCANCODE_RALT)
        return (Key)(KEY_CTRL + symbol.scancode - SDL_SCANCODE_RCTRL);
    Key key = (Key)symbol.scancode;
    if (events_ctrl_is_down(reader) && symbol.sym >= 'a' && symbol.sym <= 'z')
        return (Key)(KEY_A + symbol.sym - 'a');
    bool types_ascii = symbol.sym > 0 && symbol.sym < 0x80;
    if (events_ctrl_is_down(reader) && key >= KEY_A && key <= KEY_Z && types_ascii)
        return KEY_NONE;
    return key_name(key) ? key : KEY_NONE;
}

static TranslatedEvent translate_key(EventReader *reader, const SDL_KeyboardEvent *event) {
    if (event->repeat || (int)event->keysym.scancode >= READER_SCANCODES)
        return (TranslatedEvent){0};
    Key *sent = &reader->sent[event->keysym.scancode];
    bool down = event->type == SDL_KEYDOWN;
    Key key = down ? key_for(reader, event->keysym) : *sent;
    *sent = KEY_NONE;
    // Two keys may stand for one, as both Shifts do: it is down while either is.
    bool changes = key != KEY_NONE && !is_sent(reader, key);
    *sent = down ? key : KEY_NONE;
    return changes ? translate((Event){.type = down ? EVENT_KEY_DOWN : EVENT_KEY_UP, .key = key})
                   : (TranslatedEvent){0};
}

static Event move_to(const EventReader *reader, int x, int y) {
    return (Event){.type = EVENT_MOVE, .point = metrics_point(&reader->metrics, x, y)};
}

static TranslatedEvent translate_button(const EventReader *reader,
                                        const SDL_MouseButtonEvent *event) {
    if (event->button < SDL_BUTTON_LEFT || event->button > SDL_BUTTON_RIGHT)
        return (TranslatedEvent){0};
    Event change = {.type =
                        event->type == SDL_MOUSEBUTTONDOWN ? EVENT_BUTTON_DOWN : EVENT_BUTTON_UP,
                    .button = (Button)(event->button - SDL_BUTTON_LEFT)};
    return (TranslatedEvent){.events = {move_to(reader, event->x, event->y), change}, .count = 2};
}

// Steps are rounded to thousandths, so that a recording is both exact and readable.
static TranslatedEvent translate_wheel(const SDL_MouseWheelEvent *event) {
    double steps = round((double)event->preciseY * 1000) / 1000;
    return steps != 0 ? translate((Event){.type = EVENT_WHEEL, .steps = steps})
                      : (TranslatedEvent){0};
}

// Maps SDL's large, arbitrary finger ids to a script's 1, 2, 3. Returns 0 for a finger to ignore.
static int finger_number(EventReader *reader, const SDL_TouchFingerEvent *event) {
    for (int i = 0; i < READER_FINGERS; i++)
        if (reader->finger_is_down[i] && reader->fingers[i] == event->fingerId)
            return i + 1;
    for (int i = 0; i < READER_FINGERS && event->type == SDL_FINGERDOWN; i++)
        if (!reader->finger_is_down[i])
            return i + 1;
    return 0;
}

static TranslatedEvent translate_finger(EventReader *reader, const SDL_TouchFingerEvent *event) {
    int number = finger_number(reader, event);
    bool on_screen = SDL_GetTouchDeviceType(event->touchId) < SDL_TOUCH_DEVICE_INDIRECT_ABSOLUTE;
    if (!number || !on_screen || event->touchId == SDL_MOUSE_TOUCHID ||
        event->touchId == PEN_TOUCH_ID)
        return (TranslatedEvent){0};
    reader->fingers[number - 1] = event->fingerId;
    reader->finger_is_down[number - 1] = event->type != SDL_FINGERUP;
    EventType type = EVENT_TOUCH_MOVE;
    if (event->type == SDL_FINGERDOWN)
        type = EVENT_TOUCH_DOWN;
    else if (event->type == SDL_FINGERUP)
        type = EVENT_TOUCH_UP;
    PixelSize coords = reader->metrics.coords;
    Point point = metrics_point(&reader->metrics, floor((double)event->x * coords.width),
                                floor((double)event->y * coords.height));
    return translate((Event){.type = type, .finger = number, .point = point});
}

static TranslatedEvent translate_window(EventReader *reader, const SDL_WindowEvent *event) {
    switch (event->event) {
    case SDL_WINDOWEVENT_FOCUS_LOST:
        *reader = (EventReader){.metrics = reader->metrics};
        return translate((Event){.type = EVENT_BLUR});
    case SDL_WINDOWEVENT_FOCUS_GAINED: return translate((Event){.type = EVENT_FOCUS});
    case SDL_WINDOWEVENT_LEAVE: return translate((Event){.type = EVENT_LEAVE});
    case SDL_WINDOWEVENT_EXPOSED: return (TranslatedEvent){.exposed = true};
    default: return (TranslatedEvent){0};
    }
}

static TranslatedEvent translate_drop(const SDL_DropEvent *event) {
    TranslatedEvent translated = {.dropped = strdup(event->file)};
    SDL_free(event->file);
    return translated;
}

// SDL reports each touch a second time as the mouse, which would toggle twice.
TranslatedEvent events_translate(EventReader *reader, const SDL_Event *event) {
    switch (event->type) {
    case SDL_KEYDOWN:
    case SDL_KEYUP: return translate_key(reader, &event->key);
    case SDL_MOUSEMOTION:
        return event->motion.which == SDL_TOUCH_MOUSEID
                   ? (TranslatedEvent){0}
                   : translate(move_to(reader, event->motion.x, event->motion.y));
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP:
        return event->button.which == SDL_TOUCH_MOUSEID ? (TranslatedEvent){0}
                                                        : translate_button(reader, &event->button);
    case SDL_MOUSEWHEEL: return translate_wheel(&event->wheel);
    case SDL_FINGERDOWN:
    case SDL_FINGERMOTION:
    case SDL_FINGERUP: return translate_finger(reader, &event->tfinger);
    case SDL_WINDOWEVENT: return translate_window(reader, &event->window);
    case SDL_DROPFILE: return translate_drop(&event->drop);
    case SDL_DROPTEXT: SDL_free(event->drop.file); return (TranslatedEvent){0};
    case SDL_KEYMAPCHANGED: return (TranslatedEvent){.exposed = true};
    case SDL_QUIT: return (TranslatedEvent){.quit = true};
    default: return (TranslatedEvent){0};
    }
}

void events_check_size(EventReader *reader, const Window *window, TranslatedEvent *translated) {
    WindowSize old = reader->metrics.size;
    reader->metrics = window_metrics(window);
    WindowSize size = reader->metrics.size;
    if (size.width != old.width || size.height != old.height || size.scale != old.scale)
        translated->events[translated->count++] = (Event){.type = EVENT_RESIZE, .size = size};
}

bool events_next(EventReader *reader, Window *window, double seconds, TranslatedEvent *translated) {
    SDL_Event event;
    if (!SDL_WaitEventTimeout(&event, seconds < 0 ? -1 : (int)ceil(seconds * 1000)))
        return false;
    *translated = events_translate(reader, &event);
    if (event.type != SDL_WINDOWEVENT)
        return true;
    // The player may be back from the desktop's settings.
    if (event.window.event == SDL_WINDOWEVENT_FOCUS_GAINED)
        window_check_desktop(window);
    // Many window events can change the size or the scale, so ask after each.
    events_check_size(reader, window, translated);
    translated->exposed |= event.window.event == SDL_WINDOWEVENT_SIZE_CHANGED;
    return true;
}

void events_pump(void) {
    SDL_PumpEvents();
}
