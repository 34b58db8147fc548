// Turns the clock into whole ticks, whatever the frame rate.
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { MAX_TICKS_AFTER_STALL = 12 };

// Start with {.time = now}.
typedef struct {
    double time;  // seconds
    double share; // of the next tick that has passed already
} Pacer;

// The ticks that fell due. While things move, those past the cap are dropped, so that a stall does
// not end in a leap; idle time all counts.
uint64_t pacer_ticks(Pacer *pacer, double now, bool moving);
