#include "replay/arguments.h"

#include "core/base/limit.h"

#include <float.h>

bool parse_numbers(const char *const *words, size_t count, double most, double *values,
                   Error *error) {
    for (size_t i = 0; i < count; i++)
        if (!number_parse(words[i], -most, most, &values[i], error))
            return false;
    return true;
}

bool parse_point(const char *const *words, Point *point, Error *error) {
    double values[2] = {0};
    bool parsed = parse_numbers(words, 2, LIMIT_MAGNITUDE, values, error);
    *point = (Point){values[0], values[1]};
    return parsed;
}

// A camera that frames a scene at the limit stands past it, and `expect` must take what `print`
// gives.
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

bool parse_pose(const char *const *words, Command *command, Error *error) {
    return parse_vec3(words, command, &command->position, error) &&
           parse_vec3(words + 3, command, &command->target, error) &&
           (vec3_length(vec3_sub(command->position, command->target)) > 0 ||
            FAIL_INPUT(error, "the target is the same point as the position"));
}
