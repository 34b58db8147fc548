#include "preload/timers.h"

#include "core/base/array.h"
#include "preload/real.h"
#include "preload/session.h"

#include <SDL.h>

typedef struct {
    SDL_TimerID id;
    Nanoseconds deadline;
    Uint32 interval; // in milliseconds
    SDL_TimerCallback callback;
    void *argument;
} Timer;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static ARRAY(Timer) timers; // in the order of their ids
static SDL_TimerID last_id;
static _Atomic Nanoseconds last_run;

// Returns a copy of the first timer to fall due. With none, its deadline is NEVER.
static Timer earliest(void) {
    Timer first = {.deadline = NEVER};
    pthread_mutex_lock(&lock);
    for (size_t i = 0; i < timers.count; i++)
        if (timers.items[i].deadline < first.deadline)
            first = timers.items[i];
    pthread_mutex_unlock(&lock);
    return first;
}

// An interval of 0 removes the timer. Returns whether it existed.
static bool reschedule(SDL_TimerID id, Uint32 interval) {
    size_t at = 0;
    pthread_mutex_lock(&lock);
    while (at < timers.count && timers.items[at].id != id)
        at++;
    bool exists = at < timers.count;
    if (exists && interval) {
        timers.items[at].interval = interval;
        timers.items[at].deadline = last_run + interval * MILLISECOND;
    } else if (exists) {
        memmove(timers.items + at, timers.items + at + 1, (--timers.count - at) * sizeof(Timer));
    }
    pthread_mutex_unlock(&lock);
    return exists;
}

Nanoseconds timers_next_deadline(void) {
    return earliest().deadline;
}

void timers_run(Nanoseconds now) {
    last_run = now;
    for (Timer timer = earliest(); timer.deadline <= now; timer = earliest())
        reschedule(timer.id, timer.callback(timer.interval, timer.argument));
}

HOOK SDL_TimerID SDL_AddTimer(Uint32 interval, SDL_TimerCallback callback, void *argument) {
    if (!session_drives_sdl())
        return REAL(SDL_AddTimer)(interval, callback, argument);
    pthread_mutex_lock(&lock);
    Timer timer = {++last_id, last_run + interval * MILLISECOND, interval, callback, argument};
    bool added = ARRAY_PUSH(&timers, timer);
    pthread_mutex_unlock(&lock);
    return added ? timer.id : 0;
}

HOOK SDL_bool SDL_RemoveTimer(SDL_TimerID id) {
    if (!session_drives_sdl())
        return REAL(SDL_RemoveTimer)(id);
    return reschedule(id, 0) ? SDL_TRUE : SDL_FALSE;
}
