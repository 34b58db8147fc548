// Parsers for the argument types that commands and facts share. The caller has checked that there
// are enough words. Each returns false, with an error, for bad input.
#pragma once

#include "replay/script/script.h"

// Parses `count` numbers, each from -most to most.
bool parse_numbers(const char *const *words, size_t count, double max, double *values,
                   Error *error);
bool parse_point(const char *const *words, Point *point, Error *error);
bool parse_vec3(const char *const *words, const Command *command, Vec3 *vector, Error *error);
bool parse_ticks(const char *word, int *ticks, Error *error);
// Parses exactly `count` words as `X Y`, `at X Y Z` or a name.
bool parse_gesture_target(const char *const *words, size_t count, GestureTarget *gesture_target,
                          Error *error);
// Sets the command's value to its arguments from `first` on, with one space between each two.
bool parse_text(Script *script, Command *command, size_t first, Error *error);
// Parses `X Y Z TX TY TZ` into the command's position and target, which must differ.
bool parse_pose(const char *const *words, Command *command, Error *error);
// Parses a group's digit.
bool parse_digit(const char *word, int *digit, Error *error);
