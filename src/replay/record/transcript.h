// A recording, analysed for `picket tidy`: the acts that changed the selection, the groups or the
// orders, and the raw events around each. Camera moves are not acts; each act stores the camera
// that it was made with.
#pragma once

#include "replay/record/draft.h"
#include "replay/record/order_checks.h"

// The game state that a tidied script must reproduce.
typedef struct {
    uint64_t selection, groups; // digests
    unsigned orders_given;
    Order order; // the most recent
} Outcome;

// Code compares these by order: all after ACT_SIZE are the player's input or its result.
typedef enum {
    ACT_LINE, // a `version`, `scene` or `set` line, which is copied
    ACT_SIZE, // a resize
    ACT_KEY,
    ACT_CLICK,
    ACT_BOX, // a box selection
    ACT_ORDER,
    ACT_REST // the ordered units have all stopped
} ActType;

// A range of bytes in Transcript.texts or Transcript.raw.
typedef struct {
    size_t start, length;
} Excerpt;

// Where a button or a finger went down. The camera and the window may change before it comes up.
typedef struct {
    Point point;
    Camera camera;
    WindowSize size;
} PressStart;

// One step of the recording that a test should keep.
typedef struct {
    ActType type;
    uint64_t tick;
    bool was_walking;    // orders were under way when it happened
    bool needs_its_time; // a key whose effect depends on where the walkers are
    bool only_selects;
    bool checks_previous; // its check of the selection would also fail without the act before it
    bool is_double;       // a click that ends a double-click
    Chord chord;          // for a gesture, only the modifiers
    Slot target;          // of a click, or NO_SLOT
    Point from, to;       // where the gesture began and ended
    PressStart press;
    size_t first_path_point, path_count; // a lasso's range of Transcript.paths
    Camera camera;                       // at the end of the act, as is `size`
    WindowSize size;
    Outcome after;
    Excerpt text;          // the line to copy, or the `expect` lines for the act's result
    double goal_tolerance; // ACT_ORDER: how far off its place may be
    Arrival arrival;       // ACT_REST: of the last order
    // ACT_REST: its range of Transcript.rest_positions.
    size_t first_rest_position, rest_position_count;
    uint64_t ticks_walked; // ACT_REST: ticks since the first of its orders
} Act;

// Where a unit came to rest.
typedef struct {
    Slot slot;
    Vec3 position;
    double tolerance; // world-space distance
} RestPosition;

// The input from one moment with no key, button or finger down to the next. If its acts cannot be
// reproduced, it is copied whole as raw events.
typedef struct {
    size_t first_act, end_act; // its acts; `end_act` is one past the last
    Excerpt raw;
    uint64_t tick, end_tick;
    bool was_walking; // at its start, as are `camera` and `pointer`
    Camera camera;
    Mouse pointer;
    Outcome after;
} Stretch;

typedef struct {
    ARRAY(Act) acts;
    ARRAY(Stretch) stretches; // only those that contain acts
    ARRAY(RestPosition) rest_positions;
    PointList paths;
    Text texts;        // the acts' lines
    Text raw;          // the whole recording as events, with the acts' expectations
    size_t line_count; // of the recording
} Transcript;

// Runs the script at `path`, which must pass, and continues until its orders finish. Scene paths
// are rewritten for a script at `destination`. Free the transcript even after a failure.
bool transcript_make(Transcript *transcript, Stage *stage, const char *path,
                     const char *destination, Error *error);
void transcript_free(Transcript *transcript);

Outcome outcome_of(const Game *game);
