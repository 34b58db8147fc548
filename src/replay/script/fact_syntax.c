#include "replay/script/fact_syntax.h"

#include "core/base/limit.h"
#include "replay/script/arguments.h"
#include "text/suggest.h"

// In the order of Fact.
static const char *const FACTS[] = {"selected",  "count",  "hover",         "pick",    "position",
                                    "camera",    "pixel",  "outline_draws", "frame",   "clip",
                                    "group",     "digest", "output",        "heading", "goal",
                                    "waypoints", NULL};

#define DEFAULT_TOLERANCE 0.001

// Returns 0 for a fact that is compared exactly.
static size_t words_before_within(Fact fact) {
    switch (fact) {
    case FACT_HEADING: return 2;
    case FACT_GOAL:
    case FACT_POSITION: return 4;
    case FACT_CAMERA: return 6;
    default: return 0;
    }
}

// Parses an optional `within N`, and removes it from the end of the arguments.
static bool parse_within(Command *command, Error *error) {
    size_t count = command->argument_count, values = words_before_within(command->fact);
    command->tolerance = DEFAULT_TOLERANCE;
    if (!values || count != values + 2 ||
        !string_equal_nocase(command->arguments[values], "within"))
        return true;
    command->argument_count = values;
    command->within = command->arguments[values + 1];
    return number_parse(command->within, 0, LIMIT_MAGNITUDE, &command->tolerance, error) ||
           FAIL_AT(error, "within: ");
}

static bool parse_fact_value(Command *command, const char *const *words, Error *error) {
    switch (command->fact) {
    case FACT_COUNT:
    case FACT_WAYPOINTS:
    case FACT_OUTLINE_DRAWS:
        return number_parse_whole(words[0], 0, INT32_MAX, &command->number, error);
    case FACT_POSITION: return parse_vec3(words, command, &command->position, error);
    case FACT_HEADING: return parse_numbers(words, 1, LIMIT_MAGNITUDE, &command->degrees, error);
    case FACT_GOAL:
        command->number = command->argument_count > 2;
        return !command->number || parse_vec3(words, command, &command->position, error);
    case FACT_CAMERA: return parse_pose(words, command, error);
    case FACT_PIXEL: return color_parse(words[0], &command->color, error);
    case FACT_CLIP:
        command->value = words[0];
        command->number = -1;
        return command->argument_count < 3 || parse_ticks(words[1], &command->number, error);
    case FACT_DIGEST: command->value = words[0]; return true;
    default: command->name = words[0]; return true;
    }
}

static const char *command_word(const Command *command) {
    if (command->waits)
        return "wait until";
    return command->type == COMMAND_EXPECT ? "expect" : "print";
}

bool parse_fact(Script *script, Command *command, Error *error) {
    // For each Fact: the usage text and word count of its subject (which one is meant) and its
    // value.
    static const struct {
        const char *subject, *value;
        size_t subject_count, value_count;
    } forms[] = {{"", " NAME...", 0, 1},
                 {"", " N", 0, 1},
                 {"", " NAME", 0, 1},
                 {" X Y", " NAME", 2, 1},
                 {" NAME", " X Y Z [within N]", 1, 3},
                 {"", " X Y Z TX TY TZ [within N]", 0, 6},
                 {" X Y", " #rrggbb", 2, 1},
                 {"", " N", 0, 1},
                 {"", " FILE", 0, 1},
                 {" NAME", " CLIP [TICK]", 1, 1},
                 {" DIGIT", " NAME...", 1, 1},
                 {"", " HASH", 0, 1},
                 {"", " TEXT", 0, 1},
                 {" NAME", " DEGREES [within N]", 1, 1},
                 {" NAME", " X Y Z [within N]", 1, 3},
                 {" NAME", " N", 1, 1}};
    bool expects = command->type == COMMAND_EXPECT;
    command->is_negated =
        expects && command->argument_count > 1 && string_equal_nocase(command->arguments[0], "not");
    command->arguments += command->is_negated;
    command->argument_count -= command->is_negated;
    int fact = word_choose(command->arguments[0], FACTS, "fact", error);
    if (fact < 0)
        return false;
    if (fact == FACT_FRAME && !expects)
        return FAIL_INPUT(error, "a frame cannot be printed; use screenshot");
    if (fact == FACT_OUTPUT && !expects)
        return FAIL_INPUT(error, "output can only be expected or waited for");
    command->fact = (Fact)fact;
    const char *const *words = ++command->arguments;
    command->argument_count--;
    if (expects && !parse_within(command, error))
        return false;
    size_t count = command->argument_count, subject = forms[fact].subject_count;
    size_t wanted = subject + (expects ? forms[fact].value_count : 0);
    if (expects && fact == FACT_GOAL && count == 2 && string_equal_nocase(words[1], "none"))
        wanted = count;
    size_t max = wanted;
    if (expects && (fact == FACT_SELECTED || fact == FACT_GROUP || fact == FACT_OUTPUT))
        max = SIZE_MAX;
    else if (expects && fact == FACT_CLIP)
        max = wanted + 1; // the optional TICK
    if (count < wanted || count > max)
        return FAIL_INPUT(error, "write it as '%s %s%s%s'", command_word(command), FACTS[fact],
                          forms[fact].subject, expects ? forms[fact].value : "");
    if (fact == FACT_OUTPUT)
        return parse_text(script, command, 0, error) &&
               (command->value[0] || FAIL_INPUT(error, "the text is empty"));
    command->name = subject == 1 ? words[0] : NULL;
    return (fact != FACT_GROUP || parse_digit(words[0], &command->number, error)) &&
           (subject != 2 || parse_point(words, &command->event.point, error)) &&
           (!expects || parse_fact_value(command, words + subject, error));
}

const char *fact_name(Fact fact) {
    return FACTS[fact];
}
