// What a recording did: the acts that changed the selection, the groups or the orders, and the raw
// events around each. Moves of the camera are no acts; each act knows the camera that it had.
#pragma once

#include "replay/run/runner.h"

// How things stand.
typedef struct {
    uint64_t selection, groups; // digests
    unsigned orders_given;
    Order order; // the last
} Outcome;

typedef enum { ACT_LINE, ACT_SIZE, ACT_KEY, ACT_CLICK, ACT_BOX, ACT_ORDER, ACT_REST } ActType;

// A stretch of one of the transcript's texts.
typedef struct {
    size_t start, length;
} Excerpt;

// Where a button or a finger went down. The camera and the window may change before it comes up.
typedef struct {
    Point point;
    Camera camera;
    WindowSize size;
} PressStart;

typedef struct {
    ActType type;
    uint64_t tick;
    bool was_walking; // orders were under way as it came
    bool is_double;   // a click that ends a double-click
    bool only_adds;   // to the selection that the last act left
    Chord chord;      // for a gesture, only the modifiers
    Slot target;      // of a click, or NO_SLOT
    Point from, to;
    PressStart press;
    Camera camera;
    WindowSize size;
    Outcome after;
    Excerpt text; // a line as it is; or else the lines that expect the act's result
    size_t first_spot, spot_count;
    uint64_t ticks_walked; // before a rest
} Act;

// Where a unit came to rest.
typedef struct {
    Slot slot;
    Vec3 position;
    double tolerance;
} Spot;

// From one moment with no key, button or finger down to the next.
typedef struct {
    size_t first_act, end_act;
    Excerpt raw;
    uint64_t tick, end_tick;
    bool was_walking;
    Camera camera;
    Pointer pointer;
    Outcome after;
} Stretch;

typedef struct {
    ARRAY(Act) acts;
    ARRAY(Stretch) stretches; // those with acts
    ARRAY(Spot) spots;
    Text texts;        // the acts'
    Text raw;          // all of the play as events, with the acts' expectations
    size_t line_count; // of the recording
} Transcript;

// Plays a script, which must pass, and then on until its orders end. Scenes are named as a script
// at `destination` would name them. Free it either way.
bool transcript_make(Transcript *transcript, Stage *stage, const char *path,
                     const char *destination, Error *error);
void transcript_free(Transcript *transcript);

Outcome outcome_of(const Game *game);
// The largest power of ten that is not above it.
static inline double round_step(double size) {
    return pow(10, floor(log10(clamp(size, 1e-6, 1e6))));
}

static inline void add_place(Text *line, Vec3 place, double step) {
    const double along[3] = {place.x, place.y, place.z};
    for (int axis = 0; axis < 3; axis++)
        number_add_rounded(line, round(along[axis] / step) * step);
}
