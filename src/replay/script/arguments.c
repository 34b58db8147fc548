#include "replay/script/arguments.h"

#include "core/base/limit.h"

#include <float.h>
#include <string.h>

bool parse_numbers(const char *const *words, size_t count, double max, double *values,
                   Error *error) {
    for (size_t i = 0; i < count; i++)
        if (!number_parse(words[i], -max, max, &values[i], error))
            return false;
    return true;
}

bool parse_point(const char *const *words, Point *point, Error *error) {
    double values[2] = {0};
    bool parsed = parse_numbers(words, 2, LIMIT_MAGNITUDE, values, error);
    *point = (Point){values[0], values[1]};
    return parsed;
}

// `expect` allows any float, because it must accept what `print` writes, and a camera that frames a
// scene at the coordinate limit stands beyond that limit.
bool parse_vec3(const char *const *words, const Command *command, Vec3 *vector, Error *error) {
    double values[3] = {0};
    bool parsed = parse_numbers(
        words, 3, command->type == COMMAND_EXPECT ? FLT_MAX : LIMIT_MAGNITUDE, values, error);
    *vector = (Vec3){values[0], values[1], values[2]};
    return parsed;
}

bool parse_ticks(const char *word, int *ticks, Error *error) {
    if (strtod(word, NULL) > LIMIT_TICKS)
        return FAIL_INPUT(error, "%.200s is past the limit of " LIMIT_TICKS_TEXT, word);
    return number_parse_whole(word, 0, LIMIT_TICKS, ticks, error);
}

bool parse_digit(const char *word, int *digit, Error *error) {
    *digit = word[0] - '0';
    return (*digit >= 0 && *digit <= 9 && !word[1]) ||
           FAIL_INPUT(error, "a group is a digit, not '%.200s'", word);
}

bool parse_gesture_target(const char *const *words, size_t count, GestureTarget *gesture_target,
                          Error *error) {
    *gesture_target = (GestureTarget){.type = count == 2 ? TARGET_POINT : TARGET_PLACE};
    if (count == 1) {
        *gesture_target = (GestureTarget){.type = TARGET_NAME, .name = words[0]};
        return words[0][0] || FAIL_INPUT(error, "the name is empty");
    }
    bool is_group = string_equal_nocase(words[0], "group");
    if (count == 2 && (is_group || string_equal_nocase(words[0], "chip"))) {
        *gesture_target =
            (GestureTarget){is_group ? TARGET_GROUP_CHIP : TARGET_KIND_CHIP, .name = words[1]};
        return !is_group || parse_digit(words[1], &(int){0}, error);
    }
    if (string_equal_nocase(words[0], "at"))
        return count == 4 ? parse_vec3(words + 1, &(Command){0}, &gesture_target->place, error)
                          : FAIL_INPUT(error, "a place is written 'at X Y Z'");
    if (count == 2
            ? parse_point(words, &gesture_target->point, error)
            : FAIL_INPUT(error, "a target is X Y, at X Y Z, a name, chip KIND or group DIGIT"))
        return true;
    if (!strchr("0123456789+-.", words[0][0]))
        error_append(error, "; a name with a space goes in double quotes");
    return false;
}

bool parse_pose(const char *const *words, Command *command, Error *error) {
    return parse_vec3(words, command, &command->position, error) &&
           parse_vec3(words + 3, command, &command->target, error) &&
           (vec3_length(vec3_sub(command->position, command->target)) > 0 ||
            FAIL_INPUT(error, "the target is the same point as the position"));
}

bool parse_text(Script *script, Command *command, size_t first, Error *error) {
    text_clear(&script->joined);
    for (size_t i = first; i < command->argument_count; i++)
        text_printf(&script->joined, "%s%s", i > first ? " " : "", command->arguments[i]);
    command->value = text_string(&script->joined);
    return !script->joined.failed || fail_memory(error);
}
