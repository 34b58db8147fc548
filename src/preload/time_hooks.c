// Puts SDL's and the C library's clocks and sleeps on the game's clock. C++'s clocks
// and sleeps come here through the C library.
#include "preload/clock.h"
#include "preload/real.h"
#include "preload/session.h"

#include <SDL.h>
#include <poll.h>
#include <sys/select.h>
#include <sys/time.h>
#include <threads.h>
#include <unistd.h>

static Nanoseconds start_of(clockid_t clock) {
    switch (clock) {
    case CLOCK_REALTIME:
    case CLOCK_REALTIME_COARSE:
    case CLOCK_TAI: return START_DATE;
    case CLOCK_PROCESS_CPUTIME_ID:
    case CLOCK_THREAD_CPUTIME_ID: return 0;
    default: return START_UPTIME;
    }
}

static int sleep_for(Nanoseconds duration) {
    clock_sleep_until(clock_now() + duration);
    return 0;
}

// ---- Clocks.

HOOK Uint32 SDL_GetTicks(void) {
    return session_drives_sdl() && clock_is_virtual_for(CALLER)
               ? (Uint32)(clock_read() / MILLISECOND)
               : REAL(SDL_GetTicks)();
}

HOOK Uint64 SDL_GetTicks64(void) {
    return session_drives_sdl() && clock_is_virtual_for(CALLER)
               ? (Uint64)(clock_read() / MILLISECOND)
               : REAL(SDL_GetTicks64)();
}

HOOK Uint64 SDL_GetPerformanceCounter(void) {
    return session_drives_sdl() && clock_is_virtual_for(CALLER)
               ? (Uint64)(START_UPTIME + clock_read())
               : REAL(SDL_GetPerformanceCounter)();
}

HOOK Uint64 SDL_GetPerformanceFrequency(void) {
    return session_drives_sdl() && clock_is_virtual_for(CALLER)
               ? (Uint64)SECOND
               : REAL(SDL_GetPerformanceFrequency)();
}

HOOK int clock_gettime(clockid_t clock, struct timespec *time) {
    if (!clock_is_virtual_for(CALLER))
        return REAL(clock_gettime)(clock, time);
    *time = to_timespec(start_of(clock) + clock_read());
    return 0;
}

HOOK int timespec_get(struct timespec *time, int base) {
    if (!clock_is_virtual_for(CALLER) || base != TIME_UTC)
        return REAL(timespec_get)(time, base);
    *time = to_timespec(START_DATE + clock_read());
    return base;
}

HOOK int gettimeofday(struct timeval *restrict time, void *restrict zone) {
    int status = REAL(gettimeofday)(time, zone);
    if (clock_is_virtual_for(CALLER)) {
        Nanoseconds date = START_DATE + clock_read();
        *time = (struct timeval){date / SECOND, date % SECOND / MICROSECOND};
    }
    return status;
}

HOOK time_t time(time_t *copy) {
    time_t seconds =
        clock_is_virtual_for(CALLER) ? (START_DATE + clock_read()) / SECOND : REAL(time)(NULL);
    if (copy)
        *copy = seconds;
    return seconds;
}

HOOK clock_t clock(void) {
    return clock_is_virtual_for(CALLER) ? clock_read() / (SECOND / CLOCKS_PER_SEC) : REAL(clock)();
}

// ---- Sleeps.

HOOK void SDL_Delay(Uint32 milliseconds) {
    if (session_drives_sdl() && clock_governs_sleep_of(CALLER))
        sleep_for(milliseconds * MILLISECOND);
    else
        REAL(SDL_Delay)(milliseconds);
}

HOOK int nanosleep(const struct timespec *duration, struct timespec *left) {
    return clock_governs_sleep_of(CALLER) ? sleep_for(from_timespec(duration))
                                          : REAL(nanosleep)(duration, left);
}

HOOK int thrd_sleep(const struct timespec *duration, struct timespec *left) {
    return clock_governs_sleep_of(CALLER) ? sleep_for(from_timespec(duration))
                                          : REAL(thrd_sleep)(duration, left);
}

HOOK int clock_nanosleep(clockid_t clock, int flags, const struct timespec *time,
                         struct timespec *left) {
    if (!clock_governs_sleep_of(CALLER))
        return REAL(clock_nanosleep)(clock, flags, time, left);
    return sleep_for(from_timespec(time) -
                     (flags & TIMER_ABSTIME ? start_of(clock) + clock_now() : 0));
}

HOOK int usleep(useconds_t microseconds) {
    return clock_governs_sleep_of(CALLER) ? sleep_for(microseconds * MICROSECOND)
                                          : REAL(usleep)(microseconds);
}

HOOK unsigned sleep(unsigned seconds) {
    return clock_governs_sleep_of(CALLER) ? (unsigned)sleep_for(seconds * SECOND)
                                          : REAL(sleep)(seconds);
}

// With no descriptors to watch, select and poll are sleeps.
HOOK int select(int count, fd_set *restrict reading, fd_set *restrict writing,
                fd_set *restrict failing, struct timeval *restrict timeout) {
    if (count || !timeout || !clock_governs_sleep_of(CALLER))
        return REAL(select)(count, reading, writing, failing, timeout);
    return sleep_for(
        from_timespec(&(struct timespec){timeout->tv_sec, timeout->tv_usec * MICROSECOND}));
}

HOOK int poll(struct pollfd *watched, nfds_t count, int milliseconds) {
    if (count || milliseconds < 0 || !clock_governs_sleep_of(CALLER))
        return REAL(poll)(watched, count, milliseconds);
    return sleep_for(milliseconds * MILLISECOND);
}
