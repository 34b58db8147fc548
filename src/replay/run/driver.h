// What a script drives. The runner and the recorder work through this interface, whose two sides
// are one of Picket's scenes (scene_driver.h) and a user's own game (replay/driver/game_driver.h).
// Entities are known here only by name.
#pragma once

#include "core/base/image.h"
#include "replay/script/script.h"
#include "text/names.h"

typedef ARRAY(const char *) NameArray;

// A fact's value. Each fact uses only the members that suit it. The strings are borrowed until the
// driver is next used, and `names.items` is the caller's to free.
typedef struct {
    const char *name; // `hover` and `pick`: an entity, or "none"; `output`: its last part
    NameArray names;  // `selected` and `group`, in scene order; `digest`, in any order
    int number; // a count; for `clip`, its tick or -1; for `output` and `goal`, whether there is
                // one
    Vec3 position, forward; // in a game, `pick` has the position of its hit
    double width;           // in a game, for `position`: roughly the entity's
    bool is_selectable;     // in a game, for `pick`
    Color color;
    const char *clip, *short_clip;
} FactValue;

// The first argument of each is Driver.state. Those with an Error return false or NULL on failure.
typedef struct {
    // Called before every command. It carries out those that choose or configure what is driven:
    // `scene`, `game`, `set` and `camera`.
    bool (*begin_command)(void *, const Script *, const Command *, Error *);
    bool (*send)(void *, const Event *, Error *);
    bool (*type)(void *, const char *text, Error *);
    bool (*advance)(void *, int ticks, Error *);
    // Returns false, with the reason as a STATUS_FAILED error, while anything is on the move.
    bool (*check_idle)(void *, Error *);
    // Shows an input that takes no time to someone who is watching.
    bool (*show_moment)(void *, Error *);
    // Resolves a target to a window point. One that does not show is STATUS_FAILED.
    bool (*locate)(void *, const GestureTarget *, Point *, Error *);
    // Measures any fact but `frame`. The value comes zeroed.
    bool (*measure)(void *, const Command *, FactValue *, Error *);
    // Checks that an entity exists. An unknown name is STATUS_FAILED, with a suggestion.
    bool (*check_name)(void *, const char *name, Error *);
    // Adds the name of every entity to an empty table, in the scene's order.
    bool (*list_names)(void *, Names *, Error *);
    // Returns the current frame, for the caller to release.
    Image *(*read_frame)(void *, Error *);
    uint64_t (*tick)(const void *);
    unsigned (*held_modifiers)(const void *);
    // The ticks between the steps of a click or a drag. They are a part of GESTURE_TICKS. A `press`
    // lasts as long.
    int gesture_step_ticks;
} DriverOps;

typedef struct {
    const DriverOps *ops;
    void *state;
} Driver;

// Calls one of a driver's functions that takes further arguments.
#define DRIVE(driver, function, ...) (driver).ops->function((driver).state, __VA_ARGS__)

static inline uint64_t driver_tick(Driver driver) {
    return driver.ops->tick(driver.state);
}
