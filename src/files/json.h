// Reads typed values from Jansson's objects. An absent key succeeds, and leaves the value as it
// was. An error begins with the key, so that callers can prepend the rest of its path.
#pragma once

#include "core/scene/vector.h"
#include "text/number.h"

#include <jansson.h>

// Parses JSON, and returns a new reference or NULL. A syntax error begins with FILE:LINE, and names
// the likely cause of a common mistake.
json_t *json_parse(const char *path, const Text *text, Error *error);

// Sets the error "must be WANTED, not ACTUAL TYPE", and returns false.
bool json_fail_type(const json_t *value, const char *wanted, Error *error);
// Fails if the object has a key that is not among the NULL-terminated `keys`.
bool json_check_keys(json_t *object, const char *const *keys, Error *error);

bool json_read_number(const json_t *object, const char *key, double low, double high, double *value,
                      Error *error);
bool json_read_int(const json_t *object, const char *key, int low, int high, int *value,
                   Error *error);
// Reads a list of exactly `count` numbers, each from -most to most.
bool json_read_numbers(const json_t *object, const char *key, size_t count, double max,
                       double *values, Error *error);
bool json_read_vec3(const json_t *object, const char *key, Vec3 *value, Error *error);
// Reads three numbers, or one number that is multiplied by `spread`.
bool json_read_one_or_three(const json_t *object, const char *key, Vec3 spread, Vec3 *value,
                            Error *error);
// Reads a string, which stays owned by `object`.
bool json_read_string(const json_t *object, const char *key, const char **value, Error *error);
bool json_read_color(const json_t *object, const char *key, Color *value, Error *error);
// Reads true, false, "on" or "off".
bool json_read_switch(const json_t *object, const char *key, bool *value, Error *error);
