#include "replay/script/script.h"

#include "core/base/limit.h"
#include "core/scene/pane.h"
#include "level/settings.h"
#include "replay/script/arguments.h"
#include "replay/script/fact_syntax.h"
#include "text/suggest.h"

#include <string.h>

enum { ANY = -1 };
#define MIN_SCALE 0.25
#define MAX_SCALE 8.0

static const char *const BUTTONS[] = {"left", "middle", "right", NULL};
static const char *const PHASES[] = {"down", "move", "up", NULL};
typedef bool Parser(Script *script, Command *command, Error *error);

// The syntax of one command.
typedef struct {
    const char *name, *usage;
    int min, max;   // number of arguments; `max` may be ANY
    Parser *parse;  // NULL if there are no arguments
    Command preset; // the command's initial value
} CommandSyntax;

static bool parse_version(Script *script, Command *command, Error *error) {
    if (script->commands)
        return FAIL_INPUT(error, "it must be the first command");
    script->has_version = true;
    return number_parse_whole(command->arguments[0], 1, INT32_MAX, &command->number, error) &&
           (script->rules = rules_of_version(command->number, error));
}

static bool parse_name(Script *script, Command *command, Error *error) {
    (void)script;
    command->name = command->arguments[0];
    return command->name[0] || FAIL_INPUT(error, "the name is empty");
}

static bool parse_scene(Script *script, Command *command, Error *error) {
    if (!script->has_scene && script->first_action_line)
        return FAIL_INPUT(error, "it must come before any input, set or fact, and line %zu is one",
                          script->first_action_line);
    script->has_scene = true;
    return parse_name(script, command, error);
}

static bool parse_game(Script *script, Command *command, Error *error) {
    (void)command;
    if (!script->games && script->commands > script->has_version)
        return FAIL_INPUT(error,
                          "it must come first, after any 'version', and in place of 'scene'");
    script->games++;
    return true;
}

static bool parse_size(Script *script, Command *command, Error *error) {
    const char *const *words = command->arguments;
    WindowSize *size = &script->size;
    if (command->argument_count == 3 &&
        !number_parse(words[2], MIN_SCALE, MAX_SCALE, &size->scale, error))
        return false;
    if (round(greater(strtod(words[0], NULL), strtod(words[1], NULL)) * size->scale) >
        LIMIT_IMAGE_SIDE)
        return FAIL_INPUT(error, "the frame is past the limit of " LIMIT_IMAGE_SIDE_TEXT);
    bool parsed = number_parse_whole(words[0], 0, INT32_MAX, &size->width, error) &&
                  number_parse_whole(words[1], 0, INT32_MAX, &size->height, error);
    command->event.size = *size;
    return parsed;
}

static bool parse_set(Script *script, Command *command, Error *error) {
    command->name = command->arguments[0];
    return parse_text(script, command, 1, error) &&
           settings_set(&(Settings){0}, command->name, command->value, error);
}

static bool parse_type(Script *script, Command *command, Error *error) {
    return parse_text(script, command, 0, error) &&
           (command->value[0] || FAIL_INPUT(error, "the text is empty"));
}

static bool parse_camera(Script *script, Command *command, Error *error) {
    (void)script;
    return parse_pose(command->arguments, command, error);
}

// Checks that a gesture starts inside the window.
static bool check_start(const Script *script, const Command *command, Error *error) {
    Point point = command->gesture_target.point;
    return command->type == COMMAND_MOVE || command->gesture_target.type != TARGET_POINT ||
           script->rules->allows_mistakes || script->games ||
           rect_has((Rect){0, 0, script->size.width, script->size.height}, point_pixel(point, 1)) ||
           FAIL_INPUT(error, "%g %g is outside the window of %d by %d", point.x, point.y,
                      script->size.width, script->size.height);
}

static bool finish_gesture(const Script *script, Command *command, Error *error) {
    command->gesture_target.is_order = command->end.is_order =
        script->rules->refuses_hidden_places && command->type != COMMAND_MOVE &&
        command->event.button == BUTTON_RIGHT;
    return check_start(script, command, error);
}

static bool parse_target(Script *script, Command *command, Error *error) {
    return parse_gesture_target(command->arguments, command->argument_count,
                                &command->gesture_target, error) &&
           finish_gesture(script, command, error);
}

static bool parse_drag(Script *script, Command *command, Error *error) {
    size_t count = command->argument_count,
           first = string_equal_nocase(command->arguments[0], "at") ? 4 : 2;
    if (count != first + 2 && count != first + 4)
        return FAIL_INPUT(error, "it takes two ends, each X Y or at X Y Z");
    return parse_gesture_target(command->arguments, first, &command->gesture_target, error) &&
           parse_gesture_target(command->arguments + first, count - first, &command->end, error) &&
           finish_gesture(script, command, error);
}

static bool parse_button(Script *script, Command *command, Error *error) {
    (void)script;
    int button = word_choose(command->arguments[0], BUTTONS, "button", error);
    command->event.button = (Button)MAX(button, 0);
    return button >= 0;
}

static bool parse_key(Script *script, Command *command, Error *error) {
    (void)script;
    return chord_parse(command->arguments[0], &command->chord, error) &&
           (command->argument_count == 1 ||
            parse_ticks(command->arguments[1], &command->ticks, error));
}

static bool parse_wheel(Script *script, Command *command, Error *error) {
    (void)script;
    return parse_numbers(command->arguments, 1, LIMIT_MAGNITUDE, &command->event.steps, error);
}

static bool parse_touch(Script *script, Command *command, Error *error) {
    (void)script;
    int phase = word_choose(command->arguments[0], PHASES, "touch", error);
    command->event.type = (EventType)(EVENT_TOUCH_DOWN + MAX(phase, 0));
    return phase >= 0 &&
           number_parse_whole(command->arguments[1], 0, INT32_MAX, &command->event.finger, error) &&
           parse_point(command->arguments + 2, &command->event.point, error);
}

// Parses what follows `wait until`: `idle [TICKS]`, or an expectation. Either may end in `for
// TICKS`.
static bool parse_condition(Script *script, Command *command, Error *error) {
    const char *const *words = command->arguments;
    size_t count = command->argument_count;
    bool has_timeout = count > 2 && string_equal_nocase(words[count - 2], "for") &&
                       strspn(words[count - 1], "0123456789+-.") > 0;
    command->timeout = DEFAULT_WAIT_TICKS;
    if (has_timeout && !parse_ticks(words[count - 1], &command->timeout, error))
        return false;
    count = command->argument_count -= has_timeout ? 2 : 0;
    if (!string_equal_nocase(words[0], "idle")) {
        command->type = COMMAND_EXPECT;
        command->waits = true;
        return parse_fact(script, command, error);
    }
    command->type = COMMAND_WAIT_UNTIL_IDLE;
    if (count > 2)
        return FAIL_INPUT(error, "write it as 'wait until idle [TICKS]'");
    return count == 1 || parse_ticks(words[1], &command->timeout, error);
}

#define WAIT_USAGE " TICKS', 'wait until idle [TICKS]' or 'wait until FACT VALUE... [for TICKS]"

static bool parse_wait(Script *script, Command *command, Error *error) {
    bool has_condition = string_equal_nocase(command->arguments[0], "until");
    if (has_condition != (command->argument_count > 1))
        return FAIL_INPUT(error, "write it as 'wait" WAIT_USAGE "'");
    if (!has_condition)
        return parse_ticks(command->arguments[0], &command->ticks, error);
    command->arguments++;
    command->argument_count--;
    return parse_condition(script, command, error);
}

static bool parse_screenshot(Script *script, Command *command, Error *error) {
    const char *name = command->arguments[0];
    if (!script->rules->allows_mistakes && !string_ends_with(name, ".png"))
        return FAIL_INPUT(error, "it is a PNG, so '%.200s' must end in .png", name);
    bool escapes = name[0] == '/' || name[0] == '\\';
    for (const char *part = name; *part; part += strspn(part, "/\\")) {
        size_t length = strcspn(part, "/\\");
        escapes |= length == 2 && part[0] == '.' && part[1] == '.';
        part += length;
    }
    return parse_name(script, command, error) &&
           (!escapes || FAIL_INPUT(error,
                                   "'%.200s' is not under the --out folder; give a name "
                                   "with no leading / and no ..",
                                   name));
}

#define EVENT(kind)                                                                                \
    { .type = COMMAND_EVENT, .event.type = (kind) }
#define GESTURE(kind, which)                                                                       \
    { .type = (kind), .event.button = (which), .ticks = GESTURE_TICKS }
// Closes and reopens the quotes that parse_command puts around a usage text.
#define TARGETS(name) " X Y', '" name " NAME' or '" name " at X Y Z"
static const CommandSyntax COMMANDS[] = {
    {"version", " N", 1, 1, parse_version, {.type = COMMAND_VERSION}},
    {"scene", " SCENE", 1, 1, parse_scene, {.type = COMMAND_SCENE}},
    {"game", " [ARG...]", 0, ANY, parse_game, {.type = COMMAND_GAME}},
    {"size", " W H [SCALE]", 2, 3, parse_size, EVENT(EVENT_RESIZE)},
    {"set", " KEY VALUE", 2, ANY, parse_set, {.type = COMMAND_SET}},
    {"camera", " X Y Z TX TY TZ", 6, 6, parse_camera, {.type = COMMAND_CAMERA}},
    {"move", TARGETS("move"), 1, 4, parse_target, {.type = COMMAND_MOVE}},
    {"down", " BUTTON", 1, 1, parse_button, EVENT(EVENT_BUTTON_DOWN)},
    {"up", " BUTTON", 1, 1, parse_button, EVENT(EVENT_BUTTON_UP)},
    {"keydown", " KEY", 1, 1, parse_key, {.type = COMMAND_KEY_DOWN}},
    {"keyup", " KEY", 1, 1, parse_key, {.type = COMMAND_KEY_UP}},
    {"press", " KEY", 1, 1, parse_key, {.type = COMMAND_HOLD}},
    {"hold", " KEY TICKS", 2, 2, parse_key, {.type = COMMAND_HOLD}},
    {"type", " TEXT", 1, ANY, parse_type, {.type = COMMAND_TYPE}},
    {"wheel", " STEPS", 1, 1, parse_wheel, EVENT(EVENT_WHEEL)},
    {"touch", " down|move|up FINGER X Y", 4, 4, parse_touch, EVENT(EVENT_TOUCH_DOWN)},
    {"blur", "", 0, 0, NULL, EVENT(EVENT_BLUR)},
    {"focus", "", 0, 0, NULL, EVENT(EVENT_FOCUS)},
    {"leave", "", 0, 0, NULL, EVENT(EVENT_LEAVE)},
    {"wait", WAIT_USAGE, 1, ANY, parse_wait, {.type = COMMAND_WAIT}},
    {"click", TARGETS("click"), 1, 4, parse_target, GESTURE(COMMAND_CLICK, BUTTON_LEFT)},
    {"rightclick", TARGETS("rightclick"), 1, 4, parse_target, GESTURE(COMMAND_CLICK, BUTTON_RIGHT)},
    {"doubleclick", TARGETS("doubleclick"), 1, 4, parse_target,
     GESTURE(COMMAND_DOUBLE_CLICK, BUTTON_LEFT)},
    {"drag", " X Y X Y' or 'drag at X Y Z at X Y Z", 4, 8, parse_drag,
     GESTURE(COMMAND_DRAG, BUTTON_LEFT)},
    {"rightdrag", " X Y X Y' or 'rightdrag at X Y Z at X Y Z", 4, 8, parse_drag,
     GESTURE(COMMAND_DRAG, BUTTON_RIGHT)},
    {"screenshot", " FILE", 1, 1, parse_screenshot, {.type = COMMAND_SCREENSHOT}},
    {"print", " FACT", 1, ANY, parse_fact, {.type = COMMAND_PRINT}},
    {"expect", " FACT VALUE...", 1, ANY, parse_fact, {.type = COMMAND_EXPECT}},
};

static const CommandSyntax *find_syntax(const char *name, Error *error) {
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++)
        if (string_equal_nocase(name, COMMANDS[i].name))
            return &COMMANDS[i];
    Suggestion suggestion = {.typed = name};
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++)
        suggestion_offer(&suggestion, COMMANDS[i].name);
    suggestion_report(&suggestion, "command", error);
    if (name[0] == '/' || name[0] == ';')
        error_append(error, "; a comment starts with #");
    if (name[0] == '{')
        error_append(error, "; this looks like a scene, and not a script");
    return NULL;
}

bool command_needs_scene(const Command *command) {
    return command->type > COMMAND_SCENE &&
           !(command->type == COMMAND_EVENT && command->event.type == EVENT_RESIZE);
}

bool command_may_mean_point(const Command *command) {
    const char *name = command->gesture_target.name;
    return command->gesture_target.type == TARGET_NAME && strpbrk(name, "0123456789") &&
           !name[strspn(name, "0123456789+-.,;:x()[] ")];
}

static bool count_command(Script *script, const Command *command, Error *error) {
    if (command_needs_scene(command) && !script->first_action_line)
        script->first_action_line = script->line;
    script->commands++;
    script->ticks += (uint64_t)command->ticks;
    return script->ticks <= LIMIT_TICKS ||
           FAIL_INPUT(error, "the script is past the limit of " LIMIT_TICKS_TEXT);
}

// Returns what the command uses that only Picket's own scenes have, or NULL.
static const char *scene_only_part(const Command *command) {
    WindowSize size = command->event.size;
    if (command->gesture_target.type >= TARGET_KIND_CHIP || command->end.type >= TARGET_KIND_CHIP)
        return "a chip";
    switch (command->type) {
    case COMMAND_SCENE: return "'scene'";
    case COMMAND_SET: return "'set'";
    case COMMAND_CAMERA: return "the command 'camera'";
    case COMMAND_WAIT_UNTIL_IDLE: return "'wait until idle'";
    case COMMAND_EVENT:
        return command->event.type == EVENT_RESIZE && (size.scale != 1 || window_is_empty(size))
                   ? "a 'size' that is scaled or empty"
                   : NULL;
    default: break;
    }
    switch (command->fact) {
    case FACT_OUTLINE_DRAWS: return "the fact 'outline_draws'";
    case FACT_CLIP: return "the fact 'clip'";
    case FACT_GROUP: return "the fact 'group'";
    case FACT_GOAL: return "the fact 'goal'";
    case FACT_WAYPOINTS: return "the fact 'waypoints'";
    default: return NULL;
    }
}

static bool check_side(const Script *script, const Command *command, Error *error) {
    if (script->games && scene_only_part(command))
        return FAIL_INPUT(error,
                          "this script drives a game, and %s is only for Picket's own scenes",
                          scene_only_part(command));
    return script->games || command->fact != FACT_OUTPUT ||
           FAIL_INPUT(error, "only a game has output, and this script has no 'game' line");
}

static bool parse_command(Script *script, Command *command, Error *error) {
    uint8_t modifiers = 0;
    const CommandSyntax *syntax =
        find_syntax(modifiers_parse(script->words.list.items[0], &modifiers), error);
    if (!syntax)
        return false;
    *command = syntax->preset;
    command->chord.modifiers = modifiers;
    command->arguments = script->words.list.items + 1;
    size_t count = command->argument_count = script->words.list.count - 1;
    if (modifiers && !command_is_gesture(command))
        return FAIL_INPUT(
            error, "only click, rightclick, doubleclick, drag and rightdrag take shift+ or ctrl+");
    if (count < (size_t)syntax->min || (syntax->max != ANY && count > (size_t)syntax->max)) {
        error_set(error, STATUS_BAD_INPUT, "write it as '%s%s'", syntax->name, syntax->usage);
        if (count > 1 && (syntax->parse == parse_scene || syntax->parse == parse_screenshot ||
                          syntax->parse == parse_target))
            error_append(error, "; a name with a space goes in double quotes");
        return false;
    }
    if (syntax->parse && !syntax->parse(script, command, error))
        return FAIL_AT(error, "%s: ", syntax->name);
    return check_side(script, command, error) && count_command(script, command, error);
}

Script script_start(const char *path, const char *text) {
    const ScriptRules *rules = rules_of_version(UNSTATED_VERSION, NULL);
    return (Script){.path = path, .cursor = text, .rules = rules, .size = {1280, 720, 1}};
}

bool script_next(Script *script, Command *command, Error *error) {
    *command = (Command){.type = COMMAND_END};
    while (*script->cursor) {
        script->line++;
        if (!words_read_line(&script->words, &script->cursor, error) ||
            (script->words.list.count && !parse_command(script, command, error)))
            return FAIL_AT(error, "%s:%zu: ", script->path, script->line);
        if (script->words.list.count)
            break;
    }
    return true;
}

void script_free(Script *script) {
    words_free(&script->words);
    text_free(&script->joined);
}

bool script_check(const char *path, const char *text, CommandCheck *check, void *context,
                  Error *error) {
    Script script = script_start(path, text);
    Command command;
    bool valid = script_next(&script, &command, error);
    while (valid && command.type != COMMAND_END)
        valid = (!check || check(context, &script, &command, error) ||
                 FAIL_AT(error, "%s:%zu: ", path, script.line)) &&
                script_next(&script, &command, error);
    script_free(&script);
    // A file that an editor or a full disk has left empty must not pass as a test.
    return valid && (script.commands || FAIL_INPUT(error, "%s: the script has no commands", path));
}

static void add_point(Text *text, Point point) {
    number_add_exact(text, point.x);
    number_add_exact(text, point.y);
}

void script_add_event(Text *text, const Event *event) {
    switch (event->type) {
    case EVENT_MOVE:
        text_add(text, "move");
        add_point(text, event->point);
        break;
    case EVENT_BUTTON_DOWN: text_printf(text, "down %s", BUTTONS[event->button]); break;
    case EVENT_BUTTON_UP: text_printf(text, "up %s", BUTTONS[event->button]); break;
    case EVENT_WHEEL:
        text_add(text, "wheel");
        number_add_exact(text, event->steps);
        break;
    case EVENT_KEY_DOWN: text_printf(text, "keydown %s", key_name(event->key)); break;
    case EVENT_KEY_UP: text_printf(text, "keyup %s", key_name(event->key)); break;
    case EVENT_TOUCH_DOWN:
    case EVENT_TOUCH_MOVE:
    case EVENT_TOUCH_UP:
        text_printf(text, "touch %s %d", PHASES[event->type - EVENT_TOUCH_DOWN], event->finger);
        add_point(text, event->point);
        break;
    case EVENT_RESIZE:
        text_printf(text, "size %d %d", event->size.width, event->size.height);
        number_add_exact(text, event->size.scale);
        break;
    case EVENT_BLUR: text_add(text, "blur"); break;
    case EVENT_FOCUS: text_add(text, "focus"); break;
    case EVENT_LEAVE: text_add(text, "leave"); break;
    }
    text_add(text, "\n");
}
