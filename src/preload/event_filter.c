#include "preload/event_filter.h"

#include "preload/real.h"
#include "preload/real_input.h"
#include "preload/session.h"

static SDL_EventFilter game_filter;
static void *game_filter_context;
static _Atomic Uint32 timestamp;
static _Thread_local bool is_pushing;

static int filter(void *context, SDL_Event *event) {
    (void)context;
    bool is_wanted = is_pushing || event->type >= SDL_USEREVENT;
    is_pushing = false;
    // SDL marks the end of each round of polling with this.
    if (event->type == SDL_POLLSENTINEL)
        return 1;
    if (!is_wanted) {
        real_input_note(event);
        return 0;
    }
    event->common.timestamp = timestamp;
    return !game_filter || game_filter(game_filter_context, event);
}

void event_filter_install(void) {
    SDL_EventFilter installed = NULL;
    REAL(SDL_GetEventFilter)(&installed, NULL);
    if (installed == filter)
        return;
    game_filter = NULL;
    REAL(SDL_SetEventFilter)(filter, NULL);
}

void event_filter_set_time(Nanoseconds now) {
    timestamp = (Uint32)(now / MILLISECOND);
}

static int push(SDL_Event *event) {
    is_pushing = true;
    int status = REAL(SDL_PushEvent)(event);
    is_pushing = false;
    return status;
}

void event_deliver(SDL_Event event) {
    if (REAL(SDL_EventState)(event.type, SDL_QUERY) == SDL_ENABLE)
        push(&event);
}

HOOK int SDL_PushEvent(SDL_Event *event) {
    return session_drives_sdl() && owner_of(CALLER) != OWNER_SYSTEM ? push(event)
                                                                    : REAL(SDL_PushEvent)(event);
}

HOOK void SDL_SetEventFilter(SDL_EventFilter wanted, void *context) {
    if (!session_drives_sdl()) {
        REAL(SDL_SetEventFilter)(wanted, context);
        return;
    }
    REAL(SDL_SetEventFilter)(filter, NULL); // which also empties the queue, as the game expects
    game_filter = wanted;
    game_filter_context = context;
}

HOOK SDL_bool SDL_GetEventFilter(SDL_EventFilter *found, void **context) {
    if (!session_drives_sdl())
        return REAL(SDL_GetEventFilter)(found, context);
    if (found)
        *found = game_filter;
    if (context)
        *context = game_filter_context;
    return game_filter ? SDL_TRUE : SDL_FALSE;
}
