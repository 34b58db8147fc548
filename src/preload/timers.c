#include "preload/timers.h"

#include "core/base/array.h"
#include "preload/clock.h"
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

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER; // guards the rest
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static ARRAY(Timer) timers; // in the order of their ids
static SDL_TimerID last_id;
static bool has_thread;

// Returns a copy of the first timer to fall due. With none, its deadline is NEVER.
static Timer earliest(void) {
    Timer first = {.deadline = NEVER};
    for (size_t i = 0; i < timers.count; i++)
        if (timers.items[i].deadline < first.deadline)
            first = timers.items[i];
    return first;
}

// An interval of 0 removes the timer. Returns whether it existed.
static bool reschedule(SDL_TimerID id, Nanoseconds from, Uint32 interval) {
    size_t at = 0;
    while (at < timers.count && timers.items[at].id != id)
        at++;
    if (at == timers.count)
        return false;
    timers.items[at].interval = interval;
    timers.items[at].deadline = from + interval * MILLISECOND;
    if (!interval)
        memmove(timers.items + at, timers.items + at + 1, (--timers.count - at) * sizeof(Timer));
    return true;
}

static void *run_timers(void *unused) {
    for (pthread_mutex_lock(&lock);;) {
        Timer timer = earliest();
        Nanoseconds now = clock_now();
        if (timer.deadline == NEVER) {
            pthread_cond_wait(&changed, &lock);
        } else if (timer.deadline > now) {
            clock_wait_for_signal(&changed, &lock, timer.deadline);
        } else {
            pthread_mutex_unlock(&lock);
            Uint32 interval = timer.callback(timer.interval, timer.argument);
            pthread_mutex_lock(&lock);
            reschedule(timer.id, now, interval);
        }
    }
    return unused;
}

void timers_clear(void) {
    pthread_mutex_lock(&lock);
    timers.count = 0;
    pthread_mutex_unlock(&lock);
}

HOOK SDL_TimerID SDL_AddTimer(Uint32 interval, SDL_TimerCallback callback, void *argument) {
    if (!session_drives_sdl())
        return REAL(SDL_AddTimer)(interval, callback, argument);
    pthread_mutex_lock(&lock);
    has_thread = has_thread || thread_start_worker(&(pthread_t){0}, NULL, run_timers, NULL) == 0;
    Timer timer = {++last_id, clock_now() + interval * MILLISECOND, interval, callback, argument};
    bool added = has_thread && ARRAY_PUSH(&timers, timer);
    pthread_cond_signal(&changed);
    pthread_mutex_unlock(&lock);
    return added ? timer.id : 0;
}

HOOK SDL_bool SDL_RemoveTimer(SDL_TimerID id) {
    if (!session_drives_sdl())
        return REAL(SDL_RemoveTimer)(id);
    pthread_mutex_lock(&lock);
    bool existed = reschedule(id, 0, 0);
    pthread_mutex_unlock(&lock);
    return existed ? SDL_TRUE : SDL_FALSE;
}
