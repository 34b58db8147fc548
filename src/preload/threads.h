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
// As pthread_create.
int thread_start_worker(pthread_t *handle, const pthread_attr_t *attributes, void *(*start)(void *),
                        void *argument);
// Returns the machine's monotonic time.
Nanoseconds real_time(void);

// The leader's side. Settling waits until no worker is running.
void workers_settle(void);
// Returns whether the thread is, or may be, a worker that has yet to end.
bool worker_is_alive(pthread_t handle);
// Returns whether a worker holds the mutex, or may.
bool worker_holds(const pthread_mutex_t *mutex);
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

// One try at something that blocks, such as taking a lock, for at most `patience` of real time.
// Returns whether the wait is over.
typedef bool Attempt(void *context, Nanoseconds patience);
#define ATTEMPT_TIME (MILLISECOND / 4)
// Tries again and again until the game's clock reaches `deadline`. Returns whether a try succeeded.
bool worker_try_until(Attempt *attempt, void *context, Nanoseconds deadline, Nanoseconds duration);
