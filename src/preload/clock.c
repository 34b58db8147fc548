#include "preload/clock.h"

#include "core/base/array.h"
#include "preload/event_filter.h"
#include "preload/lock_step.h"
#include "preload/real.h"
#include "preload/session.h"

#include <errno.h>

// A frame may read the clock this often and see it stand still. After that it is taken to be
// spinning, and each batch of reads moves the clock by a microsecond for each.
enum { FREE_READS = 2048, READS_IN_BATCH = 64, READS_FOR_IDLE_LOOK = 16 };
#define READ_TIME ((Nanoseconds)1000)

static _Atomic Nanoseconds now;
static _Thread_local Nanoseconds own_time; // a worker's, if it has had to sleep ahead of the clock
static _Thread_local int reads;            // since this thread last slept
// Callbacks of the game's run while the clock moves, and must not move it again.
static _Thread_local bool is_advancing;
static _Thread_local bool is_in_wait;

bool clock_is_virtual_for(const void *caller) {
    if (!session_is_driven())
        return false;
    Owner owner = owner_of(caller);
    return owner == OWNER_GAME || (owner == OWNER_RUNTIME && thread_role() != ROLE_SYSTEM);
}

bool clock_governs_sleep_of(const void *caller) {
    return clock_is_virtual_for(caller) && thread_role() != ROLE_SYSTEM;
}

Nanoseconds clock_now(void) {
    Nanoseconds shared_time = now;
    return MAX(shared_time, own_time);
}

Nanoseconds clock_next_tick(void) {
    int64_t tick = clock_now() * TICKS_PER_SECOND / SECOND + 1;
    return (tick * SECOND + TICKS_PER_SECOND - 1) / TICKS_PER_SECOND;
}

// A discrete-event simulation: the clock jumps from one deadline or tick to the next.
static void advance_to(Nanoseconds deadline) {
    if (is_advancing)
        return;
    int old_errno = errno;
    is_advancing = true;
    own_time = 0;
    workers_settle();
    while (now < deadline) {
        Nanoseconds tick = clock_next_tick(), worker = workers_next_deadline();
        now = MIN(MIN(deadline, tick), worker);
        event_filter_set_time(now);
        workers_wake(now);
        if (now == worker)
            workers_settle();
        if (now == tick)
            lock_step_tick();
    }
    is_advancing = false;
    errno = old_errno;
}

static void sleep_as_worker(Nanoseconds deadline) {
    pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
    pthread_cond_t alarm = PTHREAD_COND_INITIALIZER;
    pthread_mutex_lock(&mutex);
    while (!clock_wait_for_signal(&alarm, &mutex, deadline)) {
        // Nothing but the deadline signals it.
    }
    pthread_mutex_unlock(&mutex);
}

static void pass_time_until(Nanoseconds deadline) {
    if (thread_role() == ROLE_LEADER)
        advance_to(deadline);
    else if (thread_role() == ROLE_WORKER)
        sleep_as_worker(deadline);
}

static void count_reads(int count) {
    reads += count;
    if (reads < FREE_READS + READS_IN_BATCH)
        return;
    reads = FREE_READS;
    // A worker that is taken for spinning may really be loading, so it is held up less often.
    if (thread_role() == ROLE_WORKER)
        reads = 0;
    pass_time_until(clock_now() + (FREE_READS + READS_IN_BATCH - reads) * READ_TIME);
}

Nanoseconds clock_read(void) {
    count_reads(1);
    return clock_now();
}

void clock_note_idle_look(void) {
    count_reads(READS_FOR_IDLE_LOOK);
}

void clock_sleep_until(Nanoseconds deadline) {
    if (deadline <= clock_now()) {
        clock_note_idle_look();
        return;
    }
    reads = 0;
    pass_time_until(deadline);
}

// The leader cannot both block and move the clock, so it looks whenever anything may have changed.
// With no deadline, time passes only for the sake of a sleeping worker.
static bool lead_until(Attempt *attempt, void *context, Nanoseconds deadline) {
    while (!attempt(context, 0)) {
        workers_settle();
        if (attempt(context, 0))
            return true;
        Nanoseconds tick = clock_next_tick(), worker = workers_next_deadline();
        if (clock_now() >= deadline || (is_advancing && deadline != NEVER))
            return false;
        if (!is_advancing && (deadline != NEVER || worker != NEVER))
            clock_sleep_until(MIN(MIN(deadline, tick), worker));
        else if (attempt(context, ATTEMPT_TIME))
            return true;
    }
    return true;
}

static bool try_until(Attempt *attempt, void *context, Nanoseconds deadline) {
    if (thread_role() == ROLE_LEADER)
        return lead_until(attempt, context, deadline);
    if (thread_role() == ROLE_SYSTEM || deadline <= clock_now())
        return attempt(context, MAX(deadline - clock_now(), 0));
    bool is_done = worker_try_until(attempt, context, deadline, deadline - clock_now());
    own_time = is_done ? own_time : deadline;
    return is_done;
}

bool clock_attempt_mutex(void *context, Nanoseconds patience) {
    LockAttempt *attempt = context;
    struct timespec until = to_timespec(real_time() + patience);
    attempt->status = patience
                          ? REAL(pthread_mutex_clocklock)(attempt->lock, CLOCK_MONOTONIC, &until)
                          : pthread_mutex_trylock(attempt->lock);
    return attempt->status != ETIMEDOUT && attempt->status != EBUSY;
}

static pthread_cond_t *_Atomic leaders_condition; // NULL again once it has been signalled

void clock_note_signal(pthread_cond_t *condition) {
    if (leaders_condition == condition)
        leaders_condition = NULL;
}

static bool is_signalled(void *unused, Nanoseconds patience) {
    (void)unused;
    if (leaders_condition && patience)
        REAL(nanosleep)(&(struct timespec){0, patience}, NULL);
    return !leaders_condition;
}

static bool wait_for_signal(pthread_cond_t *condition, pthread_mutex_t *mutex,
                            Nanoseconds deadline) {
    if (thread_role() == ROLE_LEADER) {
        leaders_condition = condition;
        pthread_mutex_unlock(mutex);
        bool has_timed_out = !lead_until(is_signalled, NULL, deadline);
        leaders_condition = NULL;
        lead_until(clock_attempt_mutex, &(LockAttempt){mutex, 0}, NEVER);
        return has_timed_out;
    }
    if (clock_now() < deadline && worker_wait(condition, mutex, deadline, deadline - clock_now()))
        own_time = deadline;
    return clock_now() >= deadline;
}

bool clock_try_until(Attempt *attempt, void *context, Nanoseconds deadline) {
    is_in_wait = true;
    bool is_done = try_until(attempt, context, deadline);
    is_in_wait = false;
    return is_done;
}

bool clock_wait_for_signal(pthread_cond_t *condition, pthread_mutex_t *mutex,
                           Nanoseconds deadline) {
    is_in_wait = true;
    bool has_timed_out = wait_for_signal(condition, mutex, deadline);
    is_in_wait = false;
    return has_timed_out;
}

bool clock_is_busy(void) {
    return is_in_wait;
}
