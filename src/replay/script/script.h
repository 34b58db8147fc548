// The parser for replay scripts, which yields one command at a time. docs/replay.md defines the
// language.
//
// A script is read twice, once to check all of it and once to run it, so no list of commands is
// kept.
#pragma once

#include "core/scene/vector.h"
#include "input/event.h"
#include "level/versions.h"
#include "replay/script/words.h"
#include "text/number.h"

// Code compares these by order: the commands up to COMMAND_CAMERA set the stage, and are not input.
typedef enum {
    COMMAND_END,
    COMMAND_VERSION,
    COMMAND_GAME,
    COMMAND_SCENE,
    COMMAND_SET,
    COMMAND_CAMERA,
    COMMAND_EVENT,
    COMMAND_MOVE,
    COMMAND_KEY_DOWN,
    COMMAND_KEY_UP,
    COMMAND_HOLD, // also `press`, which holds for 0 ticks
    COMMAND_TYPE,
    COMMAND_WAIT,
    COMMAND_WAIT_UNTIL_IDLE,
    COMMAND_CLICK,
    COMMAND_DOUBLE_CLICK,
    COMMAND_DRAG,
    COMMAND_SCREENSHOT,
    COMMAND_PRINT,
    COMMAND_EXPECT // also `wait until FACT`
} CommandType;

// What `print` and `expect` can observe.
typedef enum {
    FACT_SELECTED,
    FACT_COUNT,
    FACT_HOVER,
    FACT_PICK,
    FACT_POSITION,
    FACT_CAMERA,
    FACT_PIXEL,
    FACT_OUTLINE_DRAWS,
    FACT_FRAME,
    FACT_CLIP,
    FACT_GROUP,
    FACT_DIGEST,
    FACT_OUTPUT,
    FACT_HEADING,
    FACT_GOAL,
    FACT_WAYPOINTS
} Fact;

// The ticks that pass after a gesture, and the default timeout of `wait until`.
enum { GESTURE_TICKS = 20, DEFAULT_WAIT_TICKS = 3600 };

// Where a gesture aims: a point in the window, a named entity, a world position, or a chip on the
// HUD.
typedef struct {
    enum { TARGET_POINT, TARGET_NAME, TARGET_PLACE, TARGET_KIND_CHIP, TARGET_GROUP_CHIP } type;
    Point point;
    const char *name; // of an entity or a kind, or a group's digit
    Vec3 place;
    bool is_order; // the place must not be hidden, or the order would go to what hides it
} GestureTarget;

// One parsed line. Its strings are valid until the next command is read.
typedef struct {
    CommandType type;
    Fact fact;
    Event event;                       // also holds a gesture's button and a fact's point
    GestureTarget gesture_target, end; // `end` is used only by a drag
    Chord chord;                       // for a gesture, only the modifiers
    int ticks;                         // that the command lets pass
    bool waits;                        // `wait until FACT`
    int timeout;                       // the ticks that a `wait until` allows
    int number; // a version, count, group digit, clip tick (-1 for any) or whether there is a goal
    bool is_negated;    // `expect not`
    const char *within; // the tolerance as written, or NULL
    double tolerance, degrees;
    Vec3 position, target;
    Color color;
    const char *name;             // an entity, a file or a setting
    const char *value;            // a setting's value, a clip's name, a digest or a text
    const char *const *arguments; // the words after the command or the fact
    size_t argument_count;
} Command;

// The parser's state. Create it with script_start.
typedef struct {
    const char *path, *cursor; // `cursor` is the start of the next line
    const ScriptRules *rules;  // settled by the first command
    size_t line;               // the number of the line last read, from 1
    Words words;
    Text joined;                        // the words of a `set` or a text, joined into one string
    size_t commands, first_action_line; // commands read; the first line that needed a scene
    bool has_scene, has_version;
    size_t games;    // the `game` lines so far; a script with any drives a game, and has no scene
    uint64_t ticks;  // the sum of the commands' ticks
    WindowSize size; // as of the last `size`
} Script;

// Starts parsing `text`, which is already decoded. Both strings must outlive the Script.
Script script_start(const char *path, const char *text);
// Parses the next command, or gives COMMAND_END at the end. Errors begin with FILE:LINE.
bool script_next(Script *script, Command *command, Error *error);
void script_free(Script *script);
// An extra check of each command, supplied by the caller. script_check adds FILE:LINE to its
// errors.
typedef bool CommandCheck(void *context, const Script *script, const Command *command,
                          Error *error);
// Parses a whole script without running it. Fails at the first bad line, or if there are no
// commands. `check` may be NULL.
bool script_check(const char *path, const char *text, CommandCheck *check, void *context,
                  Error *error);

// Returns whether the fact is read from a drawn frame.
static inline bool fact_needs_frame(Fact fact) {
    return fact == FACT_PIXEL || fact == FACT_OUTLINE_DRAWS || fact == FACT_FRAME;
}

// Returns whether the fact is about the entity that its first word names.
static inline bool fact_is_of_entity(Fact fact) {
    return fact == FACT_POSITION || fact == FACT_CLIP || fact >= FACT_HEADING;
}

static inline bool command_is_gesture(const Command *command) {
    return command->type == COMMAND_CLICK || command->type == COMMAND_DOUBLE_CLICK ||
           command->type == COMMAND_DRAG;
}

// Returns true for every command but `version`, `game`, `scene` and `size`.
bool command_needs_scene(const Command *command);
// Returns whether the target is a name that may be a mistyped X Y, such as 100,200 or 100.
bool command_may_mean_point(const Command *command);
// Appends the script line that produces the event.
void script_add_event(Text *text, const Event *event);
