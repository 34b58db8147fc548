#include "preload/threads.h"

#include "preload/real.h"
#include "preload/session.h"

#include <SDL.h>
#include <errno.h>
#include <execinfo.h>
#include <fcntl.h>
#include <threads.h>
#include <unistd.h>

// A worker that runs for this long without blocking is not waited for again until it has.
#define RESTLESS_TIME (5 * SECOND)
// A leader that has not moved the clock for this long may be waiting for a sleeping worker in a way
// that no hook sees. Workers then sleep in real time, which ends the deadlock.
#define STALL_TIME (250 * MILLISECOND)

typedef struct GameThread {
    struct GameThread *next;
    pid_t id;         // 0 until it has started
    pthread_t handle; // 0 until it has started
    bool is_restless;
    Nanoseconds deadline;    // of its timed wait, or 0 if it is in none
    pthread_cond_t *awaited; // what wakes it then; NULL if it looks for itself
    void *(*start)(void *);
    void *argument;
} GameThread;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER; // guards the list and its members
static GameThread main_thread, *threads = &main_thread;
static GameThread *_Atomic leader = &main_thread;
static _Atomic Nanoseconds leader_seen, woken_up_to; // in real time, and in the game's
static atomic_int wanting_lock; // counts the workers that only a survey is blocking
static _Thread_local GameThread *self;
static _Thread_local bool is_in_sdl_create_thread;

// Only the thread that forked lives on in the child.
static void forget_threads(void) {
    pthread_mutex_init(&lock, NULL);
    main_thread = (GameThread){.id = gettid()};
    leader = self = threads = &main_thread;
}

// This runs on first use, which may come before the library's constructor would.
static void know_main_thread(void) {
    if (!self && !main_thread.id && gettid() == getpid()) {
        forget_threads();
        pthread_atfork(NULL, NULL, forget_threads);
    }
}

ThreadRole thread_role(void) {
    know_main_thread();
    if (!self)
        return ROLE_SYSTEM;
    return self == leader ? ROLE_LEADER : ROLE_WORKER;
}

void thread_become_leader(void) {
    if (thread_role() != ROLE_SYSTEM)
        leader = self;
}

Nanoseconds real_time(void) {
    struct timespec now;
    REAL(clock_gettime)(CLOCK_MONOTONIC, &now);
    return now.tv_sec * SECOND + now.tv_nsec;
}

// Asks the kernel, which marks a thread as running from the moment that it is woken.
static bool is_running(const GameThread *thread) {
    char text[128];
    if (!thread->id || (thread->deadline && !thread->awaited && thread->deadline <= woken_up_to))
        return true;
    snprintf(text, sizeof text, "/proc/self/task/%d/stat", thread->id);
    int file = REAL(open)(text, O_RDONLY | O_CLOEXEC);
    ssize_t length = file < 0 ? 0 : read(file, text, sizeof text - 1);
    if (file >= 0)
        close(file);
    text[length > 0 ? length : 0] = '\0';
    const char *name_end = strrchr(text, ')');
    return name_end && (name_end[2] == 'R' || name_end[2] == 'D');
}

// Counts the workers that are running and worth waiting for, and those that are blocked.
static void survey_workers(bool gives_up, int *running, int *blocked) {
    *running = *blocked = 0;
    pthread_mutex_lock(&lock);
    for (GameThread *thread = threads; thread; thread = thread->next) {
        if (thread == self)
            continue;
        bool runs = is_running(thread);
        thread->is_restless = runs && (thread->is_restless || gives_up);
        *running += runs && !thread->is_restless;
        *blocked += !runs;
    }
    pthread_mutex_unlock(&lock);
}

static void lock_as_worker(void) {
    wanting_lock++;
    pthread_mutex_lock(&lock);
    wanting_lock--;
}

void workers_settle(void) {
    enum { EAGER_PASSES = 3 };
    const Nanoseconds start = real_time();
    // One worker may wake another that has been looked at already, so two quiet passes are needed.
    for (int pass = 0, quiet_passes = 0; quiet_passes < 2; pass++) {
        int running, blocked;
        leader_seen = real_time();
        survey_workers(leader_seen - start > RESTLESS_TIME, &running, &blocked);
        if (!running && !blocked)
            return;
        quiet_passes = running || wanting_lock ? 0 : quiet_passes + 1;
        if (!quiet_passes && pass >= EAGER_PASSES)
            REAL(usleep)(20);
    }
}

bool worker_is_alive(pthread_t handle) {
    bool is_alive = false;
    pthread_mutex_lock(&lock);
    for (const GameThread *thread = threads; thread; thread = thread->next)
        is_alive |= !thread->id || pthread_equal(thread->handle, handle);
    pthread_mutex_unlock(&lock);
    return is_alive;
}

bool worker_holds(const pthread_mutex_t *mutex) {
#ifdef __GLIBC__
    bool holds = false;
    pthread_mutex_lock(&lock);
    for (const GameThread *thread = threads; thread; thread = thread->next)
        holds |= thread != self && thread->id == mutex->__data.__owner;
    pthread_mutex_unlock(&lock);
    return holds ||
           !mutex->__data.__owner; // A lock that has only just been taken has no owner yet.
#else
    return mutex != NULL;
#endif
}

Nanoseconds workers_next_deadline(void) {
    Nanoseconds next = NEVER;
    pthread_mutex_lock(&lock);
    for (const GameThread *thread = threads; thread; thread = thread->next)
        if (thread->deadline > woken_up_to && thread->deadline < next)
            next = thread->deadline;
    pthread_mutex_unlock(&lock);
    return next;
}

void workers_wake(Nanoseconds now) {
    leader_seen = real_time();
    pthread_mutex_lock(&lock);
    woken_up_to = now;
    for (GameThread *thread = threads; thread; thread = thread->next)
        if (thread->awaited && thread->deadline <= now)
            REAL(pthread_cond_broadcast)(thread->awaited);
    pthread_mutex_unlock(&lock);
}

void workers_note_pause(bool is_paused) {
    leader_seen = is_paused ? NEVER : real_time();
}

static void set_awaited(pthread_cond_t *condition, Nanoseconds deadline) {
    lock_as_worker();
    self->awaited = condition;
    self->deadline = deadline;
    pthread_mutex_unlock(&lock);
}

static bool leader_has_stalled(void) {
    return real_time() - leader_seen > STALL_TIME;
}

bool worker_wait(pthread_cond_t *condition, pthread_mutex_t *mutex, Nanoseconds deadline,
                 Nanoseconds duration) {
    const Nanoseconds start = real_time();
    bool is_due = false, is_signalled = false;
    set_awaited(condition, deadline);
    while (!is_due && !is_signalled && woken_up_to < deadline) {
        Nanoseconds end =
            real_time() + (leader_has_stalled() && duration < STALL_TIME ? duration : STALL_TIME);
        const struct timespec until = {end / SECOND, end % SECOND};
        is_signalled =
            REAL(pthread_cond_clockwait)(condition, mutex, CLOCK_MONOTONIC, &until) != ETIMEDOUT;
        is_due = !is_signalled && leader_has_stalled() && real_time() - start >= duration;
    }
    set_awaited(NULL, 0);
    return is_due || woken_up_to >= deadline;
}

bool worker_try_until(Attempt *attempt, void *context, Nanoseconds deadline, Nanoseconds duration) {
    const Nanoseconds start = real_time();
    set_awaited(NULL, deadline);
    bool is_done = false, is_due = false;
    while (!is_done && !is_due) {
        is_done = attempt(context, ATTEMPT_TIME);
        is_due =
            woken_up_to >= deadline || (leader_has_stalled() && real_time() - start >= duration);
    }
    set_awaited(NULL, 0);
    return is_done;
}

static void remove_thread(void *context) {
    lock_as_worker();
    GameThread **link = &threads;
    while (*link && *link != context)
        link = &(*link)->next;
    if (*link)
        *link = (*link)->next;
    if (leader == context)
        leader = &main_thread;
    pthread_mutex_unlock(&lock);
    self = self == context ? NULL : self;
    free(context);
}

static void *run_thread(void *context) {
    void *result = NULL;
    self = context;
    lock_as_worker();
    self->id = gettid();
    self->handle = pthread_self();
    pthread_mutex_unlock(&lock);
    pthread_cleanup_push(remove_thread, context);
    result = self->start(self->argument);
    pthread_cleanup_pop(true);
    return result;
}

// std::thread starts threads for the game and for the drivers alike, so its own caller decides.
static bool is_started_by_game(const void *caller) {
    enum { DEPTH = 12 };
    if (is_in_sdl_create_thread || owner_of(caller) != OWNER_RUNTIME)
        return is_in_sdl_create_thread || owner_of(caller) == OWNER_GAME;
    void *frames[DEPTH];
    int count = backtrace(frames, DEPTH), at = 0;
    while (at < count && frames[at] != caller)
        at++;
    while (at < count && owner_of(frames[at]) == OWNER_RUNTIME)
        at++;
    return at < count && owner_of(frames[at]) == OWNER_GAME;
}

int thread_start_worker(pthread_t *handle, const pthread_attr_t *attributes, void *(*start)(void *),
                        void *argument) {
    know_main_thread();
    GameThread *thread = malloc(sizeof *thread);
    if (!thread)
        return EAGAIN;
    lock_as_worker();
    *thread = (GameThread){.next = threads, .start = start, .argument = argument};
    threads = thread;
    pthread_mutex_unlock(&lock);
    int status = REAL(pthread_create)(handle, attributes, run_thread, thread);
    if (status != 0)
        remove_thread(thread);
    return status;
}

static bool starts_worker(const void *caller) {
    return session_is_driven() && thread_role() != ROLE_SYSTEM && is_started_by_game(caller);
}

HOOK int pthread_create(pthread_t *handle, const pthread_attr_t *attributes, void *(*start)(void *),
                        void *argument) {
    return (starts_worker(CALLER) ? thread_start_worker : REAL(pthread_create))(handle, attributes,
                                                                                start, argument);
}

// As in the C library itself, the function's int is passed back in place of a pointer.
HOOK int thrd_create(thrd_t *handle, thrd_start_t start, void *argument) {
    if (!starts_worker(CALLER))
        return REAL(thrd_create)(handle, start, argument);
    return thread_start_worker(handle, NULL, (void *(*)(void *))(void (*)(void))start, argument) ==
                   0
               ? thrd_success
               : thrd_error;
}

HOOK SDL_Thread *SDL_CreateThread(SDL_ThreadFunction start, const char *name, void *argument) {
    is_in_sdl_create_thread = owner_of(CALLER) == OWNER_GAME;
    SDL_Thread *thread = REAL(SDL_CreateThread)(start, name, argument);
    is_in_sdl_create_thread = false;
    return thread;
}

HOOK SDL_Thread *SDL_CreateThreadWithStackSize(SDL_ThreadFunction start, const char *name,
                                               const size_t stack_size, void *argument) {
    is_in_sdl_create_thread |= owner_of(CALLER) == OWNER_GAME;
    SDL_Thread *thread = REAL(SDL_CreateThreadWithStackSize)(start, name, stack_size, argument);
    is_in_sdl_create_thread = false;
    return thread;
}
