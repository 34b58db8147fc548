// Something that means more when it is done twice in quick succession. Zeroed, nothing was done
// yet.
#pragma once

#include <stdbool.h>
#include <stdint.h>

// The present, and how soon a second time must follow the first, in any one unit.
typedef struct {
    double now, max_interval;
} Moment;

typedef struct {
    bool set;
    uint32_t subject;
    double time;
} Repeat;

// Notes `subject`, and returns whether it is the second of a quick pair.
static inline bool repeat_note(Repeat *repeat, uint32_t subject, Moment moment) {
    bool second = repeat->set && repeat->subject == subject &&
                  moment.now - repeat->time <= moment.max_interval;
    *repeat = (Repeat){!second, subject, moment.now};
    return second;
}
