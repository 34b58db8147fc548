// The game's clock, which is virtual: it moves only when the leader thread sleeps, presents a frame
// or spins on it, and then it jumps. It starts at 0 with the program.
#pragma once

#include "preload/threads.h"

#include <time.h>

// What the clocks read when the game starts. Recordings depend on these, so they must never change.
#define START_DATE (1750075200 * SECOND) // noon UTC on Monday 16 June 2025
#define START_UPTIME (10 * SECOND)
#define MICROSECOND ((Nanoseconds)1000)
// Longer waits are cut to this, which is decades, so that no sum overflows.
#define LONGEST_WAIT_SECONDS ((Nanoseconds)3000000000)

static inline Nanoseconds from_timespec(const struct timespec *time) {
    return (time->tv_sec < LONGEST_WAIT_SECONDS ? time->tv_sec : LONGEST_WAIT_SECONDS) * SECOND +
           time->tv_nsec;
}

static inline struct timespec to_timespec(Nanoseconds time) {
    return (struct timespec){time / SECOND, time % SECOND};
}

// Returns whether a call from this address, on this thread, is to see the game's clock.
bool clock_is_virtual_for(const void *caller);
// Returns whether a sleep or a wait from there is to take the game's time.
bool clock_governs_sleep_of(const void *caller);

Nanoseconds clock_now(void);
// The same, as the game asks for it. Many reads with no sleep between them move the clock.
Nanoseconds clock_read(void);
// Notes that the game looked for something and found nothing. Many such looks move the clock.
void clock_note_idle_look(void);
Nanoseconds clock_next_tick(void);
void clock_sleep_until(Nanoseconds deadline);
// Waits as pthread_cond_timedwait does, and returns whether the deadline came.
bool clock_wait_for_signal(pthread_cond_t *condition, pthread_mutex_t *mutex, Nanoseconds deadline);
// Returns whether this thread is within clock_wait_for_signal or clock_try_until.
bool clock_is_busy(void);
// Call this for every signal on any condition.
void clock_note_signal(pthread_cond_t *condition);
// Blocks until an attempt succeeds, and returns true, or until the deadline. Only the leader's may
// be NEVER.
bool clock_try_until(Attempt *attempt, void *context, Nanoseconds deadline);

typedef struct {
    void *lock;
    int status; // of the last try, as an errno value
} LockAttempt;

// An Attempt whose context is a LockAttempt for a mutex.
bool clock_attempt_mutex(void *context, Nanoseconds patience);
