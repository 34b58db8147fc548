// A fixed-timestep accumulator: turns clock time into whole ticks, whatever the frame rate.
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { MAX_TICKS_AFTER_STALL = 12 };

// Start with {.time = now}.
typedef struct {
    double time;  // of the last call, in seconds
    double share; // the fraction of the next tick that has passed already
} Pacer;

// Returns how many ticks have fallen due since the last call. While things are `moving`, ticks past
// MAX_TICKS_AFTER_STALL are dropped, so that a stall does not end in a leap. Idle time all counts.
uint64_t pacer_ticks(Pacer *pacer, double now, bool moving);
