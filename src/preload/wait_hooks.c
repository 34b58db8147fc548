// Waits on locks, conditions, semaphores, threads and futexes. A timed one runs on the game's
// clock, from which its deadline was worked out. And while the leader is blocked in any, it keeps
// the clock going for the workers, one of which it may be waiting for.
#include "preload/clock.h"
#include "preload/random.h"
#include "preload/real.h"

#include <SDL.h>
#include <errno.h>
#include <linux/futex.h>
#include <semaphore.h>
#include <stdarg.h>
#include <sys/syscall.h>
#include <threads.h>
#include <unistd.h>

// While SDL waits on the game's behalf: the deadline of that wait, or NEVER. Otherwise 0.
static _Thread_local Nanoseconds sdl_deadline;

// Other locks are taken while the clock moves, and those are not the game's.
static bool is_games_wait(const void *caller) {
    return (sdl_deadline && !clock_is_busy()) || clock_is_virtual_for(caller);
}

static bool is_leaders_wait(const void *caller) {
    return thread_role() == ROLE_LEADER && is_games_wait(caller);
}

// A condition's clock cannot be asked for, but the date and the uptime are decades apart.
static Nanoseconds deadline_of(const struct timespec *time) {
    Nanoseconds deadline = from_timespec(time);
    return sdl_deadline && !clock_is_busy()
               ? sdl_deadline
               : deadline - (deadline > START_DATE / 2 ? START_DATE : START_UPTIME);
}

static struct timespec real_time_after(Nanoseconds duration) {
    return to_timespec(real_time() + (duration > 0 ? duration : 0));
}

// Returns an errno value.
static int take(Attempt *attempt, void *lock, Nanoseconds deadline) {
    LockAttempt context = {lock, 0};
    return clock_try_until(attempt, &context, deadline) ? context.status : ETIMEDOUT;
}

static int to_errno(int status) {
    if (status)
        errno = status;
    return status ? -1 : 0;
}

// ---- Conditions.

static int wait_for_signal(pthread_cond_t *condition, pthread_mutex_t *mutex,
                           Nanoseconds deadline) {
    if (thread_role() != ROLE_SYSTEM)
        return clock_wait_for_signal(condition, mutex, deadline) ? ETIMEDOUT : 0;
    struct timespec until = real_time_after(deadline - clock_now());
    return REAL(pthread_cond_clockwait)(condition, mutex, CLOCK_MONOTONIC, &until);
}

HOOK int pthread_cond_wait(pthread_cond_t *restrict condition, pthread_mutex_t *restrict mutex) {
    return is_leaders_wait(CALLER) ? wait_for_signal(condition, mutex, NEVER)
                                   : REAL(pthread_cond_wait)(condition, mutex);
}

HOOK int pthread_cond_timedwait(pthread_cond_t *restrict condition, pthread_mutex_t *restrict mutex,
                                const struct timespec *restrict time) {
    return is_games_wait(CALLER) ? wait_for_signal(condition, mutex, deadline_of(time))
                                 : REAL(pthread_cond_timedwait)(condition, mutex, time);
}

HOOK int pthread_cond_clockwait(pthread_cond_t *restrict condition, pthread_mutex_t *restrict mutex,
                                clockid_t clock, const struct timespec *restrict time) {
    return is_games_wait(CALLER) ? wait_for_signal(condition, mutex, deadline_of(time))
                                 : REAL(pthread_cond_clockwait)(condition, mutex, clock, time);
}

HOOK int pthread_cond_signal(pthread_cond_t *condition) {
    clock_note_signal(condition);
    return REAL(pthread_cond_signal)(condition);
}

HOOK int pthread_cond_broadcast(pthread_cond_t *condition) {
    clock_note_signal(condition);
    return REAL(pthread_cond_broadcast)(condition);
}

// ---- Mutexes, semaphores and threads.

// Every library locks mutexes all the time, so the caller is looked up only if this one is taken.
HOOK int pthread_mutex_lock(pthread_mutex_t *mutex) {
    int status = pthread_mutex_trylock(mutex);
    if (status != EBUSY)
        return status;
    // The sound's thread will let go in real time, and no game time may pass for that.
    return is_leaders_wait(CALLER) && worker_holds(mutex) ? take(clock_attempt_mutex, mutex, NEVER)
                                                          : REAL(pthread_mutex_lock)(mutex);
}

static bool has_waiters(const pthread_mutex_t *mutex) {
#ifdef __GLIBC__
    return mutex->__data.__lock > 1;
#else
    return !mutex;
#endif
}

// A worker that is waiting for the lock gets it now. Left to race the leader, it would only
// sometimes.
HOOK int pthread_mutex_unlock(pthread_mutex_t *mutex) {
    bool hands_over = has_waiters(mutex) && is_leaders_wait(CALLER);
    int status = REAL(pthread_mutex_unlock)(mutex);
    Nanoseconds deadline = sdl_deadline;
    sdl_deadline = 0; // The lock that settling takes is not the game's.
    if (hands_over)
        workers_settle();
    sdl_deadline = deadline;
    return status;
}

HOOK int pthread_mutex_timedlock(pthread_mutex_t *restrict mutex,
                                 const struct timespec *restrict time) {
    return is_games_wait(CALLER) ? take(clock_attempt_mutex, mutex, deadline_of(time))
                                 : REAL(pthread_mutex_timedlock)(mutex, time);
}

HOOK int pthread_mutex_clocklock(pthread_mutex_t *restrict mutex, clockid_t clock,
                                 const struct timespec *restrict time) {
    return is_games_wait(CALLER) ? take(clock_attempt_mutex, mutex, deadline_of(time))
                                 : REAL(pthread_mutex_clocklock)(mutex, clock, time);
}

static bool attempt_semaphore(void *context, Nanoseconds patience) {
    void *semaphore = ((LockAttempt *)context)->lock;
    struct timespec until = real_time_after(patience);
    return (patience ? REAL(sem_clockwait)(semaphore, CLOCK_MONOTONIC, &until)
                     : sem_trywait(semaphore)) == 0;
}

HOOK int sem_wait(sem_t *semaphore) {
    return is_leaders_wait(CALLER) ? to_errno(take(attempt_semaphore, semaphore, NEVER))
                                   : REAL(sem_wait)(semaphore);
}

HOOK int sem_timedwait(sem_t *restrict semaphore, const struct timespec *restrict time) {
    return is_games_wait(CALLER) ? to_errno(take(attempt_semaphore, semaphore, deadline_of(time)))
                                 : REAL(sem_timedwait)(semaphore, time);
}

HOOK int sem_clockwait(sem_t *restrict semaphore, clockid_t clock,
                       const struct timespec *restrict time) {
    return is_games_wait(CALLER) ? to_errno(take(attempt_semaphore, semaphore, deadline_of(time)))
                                 : REAL(sem_clockwait)(semaphore, clock, time);
}

static bool has_ended(void *thread, Nanoseconds patience) {
    if (patience)
        REAL(nanosleep)(&(struct timespec){0, patience}, NULL);
    return !worker_is_alive(*(pthread_t *)thread);
}

HOOK int pthread_join(pthread_t thread, void **result) {
    if (is_leaders_wait(CALLER))
        clock_try_until(has_ended, &thread, NEVER);
    return REAL(pthread_join)(thread, result);
}

// ---- C11's threads, whose types are those above under other names.

static int to_c11_status(int status) {
    if (status == ETIMEDOUT)
        return thrd_timedout;
    return status ? thrd_error : thrd_success;
}

HOOK int cnd_timedwait(cnd_t *restrict condition, mtx_t *restrict mutex,
                       const struct timespec *restrict time) {
    return is_games_wait(CALLER)
               ? to_c11_status(wait_for_signal((void *)condition, (void *)mutex, deadline_of(time)))
               : REAL(cnd_timedwait)(condition, mutex, time);
}

HOOK int cnd_signal(cnd_t *condition) {
    return to_c11_status(pthread_cond_signal((void *)condition));
}

HOOK int cnd_broadcast(cnd_t *condition) {
    return to_c11_status(pthread_cond_broadcast((void *)condition));
}

HOOK int mtx_timedlock(mtx_t *restrict mutex, const struct timespec *restrict time) {
    return is_games_wait(CALLER)
               ? to_c11_status(take(clock_attempt_mutex, mutex, deadline_of(time)))
               : REAL(mtx_timedlock)(mutex, time);
}

// ---- SDL's, which end in one of the calls above.

static void begin_sdl_wait(const void *caller, Uint32 milliseconds) {
    if (clock_is_virtual_for(caller))
        sdl_deadline = milliseconds == SDL_MUTEX_MAXWAIT
                           ? NEVER
                           : clock_now() + (milliseconds ? milliseconds * MILLISECOND : 1);
}

static int end_sdl_wait(int status) {
    sdl_deadline = 0;
    return status;
}

HOOK int SDL_LockMutex(SDL_mutex *mutex) {
    begin_sdl_wait(CALLER, SDL_MUTEX_MAXWAIT);
    return end_sdl_wait(REAL(SDL_LockMutex)(mutex));
}

HOOK int SDL_UnlockMutex(SDL_mutex *mutex) {
    begin_sdl_wait(CALLER, SDL_MUTEX_MAXWAIT);
    return end_sdl_wait(REAL(SDL_UnlockMutex)(mutex));
}

HOOK int SDL_CondWait(SDL_cond *condition, SDL_mutex *mutex) {
    begin_sdl_wait(CALLER, SDL_MUTEX_MAXWAIT);
    return end_sdl_wait(REAL(SDL_CondWait)(condition, mutex));
}

HOOK int SDL_CondWaitTimeout(SDL_cond *condition, SDL_mutex *mutex, Uint32 milliseconds) {
    begin_sdl_wait(CALLER, milliseconds);
    return end_sdl_wait(REAL(SDL_CondWaitTimeout)(condition, mutex, milliseconds));
}

HOOK int SDL_SemWait(SDL_sem *semaphore) {
    begin_sdl_wait(CALLER, SDL_MUTEX_MAXWAIT);
    return end_sdl_wait(REAL(SDL_SemWait)(semaphore));
}

HOOK int SDL_SemWaitTimeout(SDL_sem *semaphore, Uint32 milliseconds) {
    begin_sdl_wait(CALLER, milliseconds);
    return end_sdl_wait(REAL(SDL_SemWaitTimeout)(semaphore, milliseconds));
}

HOOK void SDL_WaitThread(SDL_Thread *thread, int *status) {
    begin_sdl_wait(CALLER, SDL_MUTEX_MAXWAIT);
    REAL(SDL_WaitThread)(thread, status);
    end_sdl_wait(0);
}

// ---- Futexes, on which std::future, std::atomic and Rust's library wait.

typedef struct {
    const volatile uint32_t *word;
    uint32_t old_value;
    int privacy; // FUTEX_PRIVATE_FLAG, or 0
} Futex;

static bool futex_has_changed(void *context, Nanoseconds patience) {
    const Futex *futex = context;
    struct timespec duration = to_timespec(patience);
    bool is_woken = patience && REAL(syscall)(SYS_futex, futex->word, FUTEX_WAIT | futex->privacy,
                                              futex->old_value, &duration) == 0;
    return is_woken || *futex->word != futex->old_value;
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
    int operation = (int)second & FUTEX_CMD_MASK;
    bool waits = number == SYS_futex && (operation == FUTEX_WAIT || operation == FUTEX_WAIT_BITSET);
    if (!waits || !(fourth ? is_games_wait : is_leaders_wait)(CALLER))
        return REAL(syscall)(number, first, second, third, fourth, fifth, sixth);
    Nanoseconds deadline = NEVER;
    if (fourth)
        deadline =
            operation == FUTEX_WAIT ? clock_now() + from_timespec(fourth) : deadline_of(fourth);
    Futex futex = {first, (uint32_t)third, (int)second & FUTEX_PRIVATE_FLAG};
    return to_errno(clock_try_until(futex_has_changed, &futex, deadline) ? 0 : ETIMEDOUT);
}
