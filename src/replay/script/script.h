// Replay scripts, a command at a time. docs/replay.md gives the language.
//
// A script is read twice, once to check all of it and once to run it, so no list of commands is
// kept.
#pragma once

#include "core/scene/vector.h"
#include "input/event.h"
#include "level/versions.h"
#include "replay/script/words.h"
#include "text/number.h"

typedef enum {
    COMMAND_END,
    COMMAND_VERSION,
    COMMAND_SCENE,
    COMMAND_SET,
    COMMAND_CAMERA,
    COMMAND_EVENT,
    COMMAND_MOVE,
    COMMAND_KEY_DOWN,
    COMMAND_KEY_UP,
    COMMAND_HOLD, // `press` holds for no ticks
    COMMAND_WAIT,
    COMMAND_WAIT_UNTIL_IDLE,
    COMMAND_CLICK,
    COMMAND_DOUBLE_CLICK,
    COMMAND_DRAG,
    COMMAND_SCREENSHOT,
    COMMAND_PRINT,
    COMMAND_EXPECT
} CommandType;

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
    FACT_DIGEST
} Fact;

enum { GESTURE_TICKS = 20, USUAL_IDLE_TICKS = 3600 };

// Where a gesture goes.
typedef struct {
    enum { TARGET_POINT, TARGET_NAME, TARGET_PLACE } type;
    Point point;
    const char *name;
    Vec3 place;
} GestureTarget;

// Its strings last until the next command is read.
typedef struct {
    CommandType type;
    Fact fact;
    Event event; // its button serves the gestures too, and its point the facts
    GestureTarget gesture_target, end; // the second is a drag's
    Chord chord;                       // for a gesture, only the modifiers
    int ticks, number;
    bool is_negated;
    const char *within; // as written, or NULL
    double tolerance;
    Vec3 position, target;
    Color color;
    const char *name;             // an entity, a file or a setting
    const char *value;            // a setting's, a clip's name or a digest
    const char *const *arguments; // the words after the command or the fact
    size_t argument_count;
} Command;

// Start with script_start.
typedef struct {
    const char *path, *cursor;
    const Rules *rules; // settled by the first command
    size_t line;
    Words words;
    Text joined;
    size_t commands, first_action_line;
    bool has_scene, has_version;
    uint64_t ticks;
    WindowSize size;
} Script;

// Both strings must outlive it. The text is decoded already.
Script script_start(const char *path, const char *text);
// Errors begin with FILE:LINE.
bool script_next(Script *script, Command *command, Error *error);
void script_free(Script *script);
// For what only a caller can check. Its errors get their FILE:LINE.
typedef bool CommandCheck(void *context, const Script *script, const Command *command,
                          Error *error);
// `check` may be NULL.
bool script_check(const char *path, const char *text, CommandCheck *check, void *context,
                  Error *error);

// All but `version`, `scene` and `size`.
bool command_needs_scene(const Command *command);
// Whether its target is a name that may be a slip for X Y, such as 100,200 or 100.
bool command_may_mean_point(const Command *command);
// Adds the line that gives this event.
void script_add_event(Text *text, const Event *event);
