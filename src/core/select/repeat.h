// Detects double clicks and double key presses. A zeroed Repeat has seen no action yet.
#pragma once

#include <stdbool.h>
#include <stdint.h>

// The current time, and the longest gap between the two actions of a pair, both on the same clock.
typedef struct {
    double now, max_interval;
} Moment;

typedef struct {
    bool set;         // a first action is waiting for its second
    uint32_t subject; // what that action was on, such as a slot or a group's number
    double time;
} Repeat;

// Records an action on `subject`, and returns whether it is the second of a quick pair. A third
// action starts a new pair.
static inline bool repeat_note(Repeat *repeat, uint32_t subject, Moment moment) {
    bool second = repeat->set && repeat->subject == subject &&
                  moment.now - repeat->time <= moment.max_interval;
    *repeat = (Repeat){!second, subject, moment.now};
    return second;
}
