// Timed waits on conditions, semaphores and futexes. The game works their deadlines out from its
// own clock, so the system's would misread them.
#include "preload/clock.h"
#include "preload/random.h"
#include "preload/real.h"

#include <SDL.h>
#include <errno.h>
#include <linux/futex.h>
#include <semaphore.h>
#include <stdarg.h>
#include <sys/syscall.h>
#include <unistd.h>

// A condition's clock cannot be asked for, but the date and the uptime are decades apart.
static Nanoseconds deadline_of(const struct timespec *time) {
    Nanoseconds deadline = from_timespec(time);
    return deadline - (deadline > START_DATE / 2 ? START_DATE : START_UPTIME);
}

// Returns the machine's monotonic time that is as far off as the game's deadline.
static struct timespec real_deadline(Nanoseconds deadline) {
    Nanoseconds left = deadline - clock_now();
    return to_timespec(real_time() + (left > 0 ? left : 0));
}

static int wait_for_signal(pthread_cond_t *condition, pthread_mutex_t *mutex,
                           Nanoseconds deadline) {
    if (thread_role() != ROLE_SYSTEM)
        return clock_wait_for_signal(condition, mutex, deadline) ? ETIMEDOUT : 0;
    struct timespec until = real_deadline(deadline);
    return REAL(pthread_cond_clockwait)(condition, mutex, CLOCK_MONOTONIC, &until);
}

HOOK int pthread_cond_timedwait(pthread_cond_t *restrict condition, pthread_mutex_t *restrict mutex,
                                const struct timespec *restrict time) {
    return clock_is_virtual_for(CALLER) ? wait_for_signal(condition, mutex, deadline_of(time))
                                        : REAL(pthread_cond_timedwait)(condition, mutex, time);
}

HOOK int pthread_cond_clockwait(pthread_cond_t *restrict condition, pthread_mutex_t *restrict mutex,
                                clockid_t clock, const struct timespec *restrict time) {
    return clock_is_virtual_for(CALLER)
               ? wait_for_signal(condition, mutex, deadline_of(time))
               : REAL(pthread_cond_clockwait)(condition, mutex, clock, time);
}

static bool take_semaphore(void *semaphore) {
    return sem_trywait(semaphore) == 0;
}

// A worker waits for a semaphore in real time, since only a real wait sees it posted at once.
static int wait_for_semaphore(sem_t *semaphore, Nanoseconds deadline) {
    struct timespec until = real_deadline(deadline);
    if (thread_role() != ROLE_LEADER)
        return REAL(sem_clockwait)(semaphore, CLOCK_MONOTONIC, &until);
    if (clock_wait_until_taken(deadline, take_semaphore, semaphore))
        return 0;
    errno = ETIMEDOUT;
    return -1;
}

HOOK int sem_timedwait(sem_t *restrict semaphore, const struct timespec *restrict time) {
    return clock_is_virtual_for(CALLER) ? wait_for_semaphore(semaphore, deadline_of(time))
                                        : REAL(sem_timedwait)(semaphore, time);
}

HOOK int sem_clockwait(sem_t *restrict semaphore, clockid_t clock,
                       const struct timespec *restrict time) {
    return clock_is_virtual_for(CALLER) ? wait_for_semaphore(semaphore, deadline_of(time))
                                        : REAL(sem_clockwait)(semaphore, clock, time);
}

static bool take_sdl_semaphore(void *semaphore) {
    return REAL(SDL_SemTryWait)(semaphore) == 0;
}

static bool is_leaders_timed_wait(const void *caller, Uint32 milliseconds) {
    return milliseconds != SDL_MUTEX_MAXWAIT && clock_is_virtual_for(caller) &&
           thread_role() == ROLE_LEADER;
}

HOOK int SDL_SemWaitTimeout(SDL_sem *semaphore, Uint32 milliseconds) {
    if (!is_leaders_timed_wait(CALLER, milliseconds))
        return REAL(SDL_SemWaitTimeout)(semaphore, milliseconds);
    return clock_wait_until_taken(clock_now() + milliseconds * MILLISECOND, take_sdl_semaphore,
                                  semaphore)
               ? 0
               : SDL_MUTEX_TIMEDOUT;
}

typedef struct {
    const volatile uint32_t *word;
    uint32_t old_value;
} Futex;

static bool futex_has_changed(void *context) {
    const Futex *futex = context;
    return *futex->word != futex->old_value;
}

// std::future and Rust's library wait in this way.
static long wait_for_futex(Futex futex, long operation, long mask, Nanoseconds deadline) {
    struct timespec until = real_deadline(deadline);
    if (thread_role() != ROLE_LEADER)
        return REAL(syscall)(SYS_futex, futex.word, operation & ~FUTEX_CLOCK_REALTIME,
                             futex.old_value, &until, NULL, mask);
    if (clock_wait_until_taken(deadline, futex_has_changed, &futex))
        return 0;
    errno = ETIMEDOUT;
    return -1;
}

// The C library's own version passes on six arguments whatever it was given, and so does this.
HOOK long syscall(long number, ...) {
    va_list list;
    va_start(list, number);
    void *first = va_arg(list, void *);
    long second = va_arg(list, long), third = va_arg(list, long);
    void *fourth = va_arg(list, void *);
    long fifth = va_arg(list, long), sixth = va_arg(list, long);
    va_end(list);
    if (number == SYS_getrandom && clock_is_virtual_for(CALLER))
        return random_fill(first, (size_t)second);
    if (number == SYS_futex && ((int)second & FUTEX_CMD_MASK) == FUTEX_WAIT_BITSET && fourth &&
        clock_is_virtual_for(CALLER))
        return wait_for_futex((Futex){first, (uint32_t)third}, second, sixth, deadline_of(fourth));
    return REAL(syscall)(number, first, second, third, fourth, fifth, sixth);
}
