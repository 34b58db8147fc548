// The sorts of argument that commands and facts share. Each reads as many words as it needs.
#pragma once

#include "replay/script/script.h"

bool parse_numbers(const char *const *words, size_t count, double most, double *values,
                   Error *error);
bool parse_point(const char *const *words, Point *point, Error *error);
bool parse_vec3(const char *const *words, const Command *command, Vec3 *vector, Error *error);
bool parse_ticks(const char *word, int *ticks, Error *error);
// `X Y`, `at X Y Z` or a name, of exactly `count` words.
bool parse_gesture_target(const char *const *words, size_t count, GestureTarget *gesture_target,
                          Error *error);
// The command's position and target.
bool parse_pose(const char *const *words, Command *command, Error *error);
