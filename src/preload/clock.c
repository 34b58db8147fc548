#include "preload/clock.h"

#include "core/base/array.h"
#include "preload/event_filter.h"
#include "preload/lock_step.h"
#include "preload/real.h"
#include "preload/session.h"
#include "preload/timers.h"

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

// A discrete-event simulation: the clock jumps from one deadline, timer or tick to the next.
static void advance_to(Nanoseconds deadline) {
    if (is_advancing)
        return;
    int old_errno = errno;
    is_advancing = true;
    own_time = 0;
    workers_settle();
    while (now < deadline) {
        Nanoseconds tick = clock_next_tick(), timer = timers_next_deadline(),
                    worker = workers_next_deadline();
        now = MIN(MIN(deadline, tick), MIN(timer, worker));
        event_filter_set_time(now);
        timers_run(now);
        workers_wake(now);
        if (now == timer || now == worker)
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

bool clock_wait_until_taken(Nanoseconds deadline, bool (*take)(void *), void *context) {
    for (;;) {
        if (thread_role() == ROLE_LEADER)
            workers_settle();
        if (take(context))
            return true;
        if (clock_now() >= deadline || is_advancing)
            return false;
        Nanoseconds tick = clock_next_tick(), timer = timers_next_deadline();
        clock_sleep_until(MIN(deadline, MIN(tick, MAX(timer, clock_now() + 1))));
    }
}

bool clock_wait_for_signal(pthread_cond_t *condition, pthread_mutex_t *mutex,
                           Nanoseconds deadline) {
    if (thread_role() == ROLE_LEADER) {
        // The leader cannot both wait and move the clock, so it wakes at each tick for a look.
        Nanoseconds tick = clock_next_tick();
        pthread_mutex_unlock(mutex);
        clock_sleep_until(MIN(deadline, tick));
        pthread_mutex_lock(mutex);
    } else if (clock_now() < deadline &&
               worker_wait(condition, mutex, deadline, deadline - clock_now())) {
        own_time = deadline;
    }
    return clock_now() >= deadline;
}
