// The game's threads, which must keep in step with its clock if a run is to repeat itself.
//
// The leader is the thread that opened the window, and only it moves the clock. Workers are the
// other threads that the game starts. Before the clock moves, the leader lets each worker run until
// it blocks, so a loading thread takes the same number of frames on any machine. Threads that SDL
// and the drivers start are left alone, on real time.
#pragma once

#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>

typedef int64_t Nanoseconds;
#define NEVER INT64_MAX
#define MILLISECOND ((Nanoseconds)1000000)
#define SECOND (1000 * MILLISECOND)

typedef enum { ROLE_SYSTEM, ROLE_WORKER, ROLE_LEADER } ThreadRole;

ThreadRole thread_role(void);
void thread_become_leader(void);
// Returns the machine's monotonic time.
Nanoseconds real_time(void);

// The leader's side. Settling waits until no worker is running.
void workers_settle(void);
// Returns the earliest time for which a worker is waiting, or NEVER.
Nanoseconds workers_next_deadline(void);
// Wakes the workers whose deadlines have come, and notes that the leader is alive.
void workers_wake(Nanoseconds now);
// Says that the leader is held up by `picket`, and not by a worker.
void workers_note_pause(bool is_paused);

// A worker's side. Waits for a signal on `condition`, or for the game's clock to reach `deadline`,
// which is `duration` away. Returns whether the deadline came. Like any wait on a condition, it may
// also return for no reason.
bool worker_wait(pthread_cond_t *condition, pthread_mutex_t *mutex, Nanoseconds deadline,
                 Nanoseconds duration);
