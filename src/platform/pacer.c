#include "platform/pacer.h"

#include "input/event.h"

uint64_t pacer_ticks(Pacer *pacer, double now, bool moving) {
    double due = pacer->share + (now - pacer->time) * TICKS_PER_SECOND, whole = floor(due);
    *pacer = (Pacer){now, due - whole};
    return (uint64_t)(moving ? fmin(whole, MAX_TICKS_AFTER_STALL) : whole);
}
