// Typed values out of Jansson's objects. A key that is absent leaves the value as it was. An error
// begins with the key, for callers to put the rest of the path in front.
#pragma once

#include "core/scene/vector.h"
#include "text/number.h"

#include <jansson.h>

// Errors begin with FILE:LINE, and name the likely cause of the usual slips.
json_t *json_parse(const char *path, const Text *text, Error *error);

// "must be WANTED, not WHAT IT IS", and false.
bool json_fail_type(const json_t *value, const char *wanted, Error *error);
// `keys` ends with NULL.
bool json_check_keys(json_t *object, const char *const *keys, Error *error);

bool json_read_number(const json_t *object, const char *key, double low, double high, double *value,
                      Error *error);
bool json_read_int(const json_t *object, const char *key, int low, int high, int *value,
                   Error *error);
// A list of `count` numbers, none further from 0 than `most`.
bool json_read_numbers(const json_t *object, const char *key, size_t count, double most,
                       double *values, Error *error);
bool json_read_vec3(const json_t *object, const char *key, Vec3 *value, Error *error);
// Three numbers, or one number times `spread`.
bool json_read_one_or_three(const json_t *object, const char *key, Vec3 spread, Vec3 *value,
                            Error *error);
// The string belongs to the object.
bool json_read_string(const json_t *object, const char *key, const char **value, Error *error);
bool json_read_color(const json_t *object, const char *key, Color *value, Error *error);
// true, false, "on" or "off".
bool json_read_switch(const json_t *object, const char *key, bool *value, Error *error);
